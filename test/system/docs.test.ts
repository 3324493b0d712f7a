import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { candorPath, root, scratchFolder, startProcess } from "../helpers/candor.js";

const PAGES = ["README.md", "protocol/SPEC.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(join(root, path), "utf8") }));

/** Blocks marked `manual` need people or more machines, and do not match. */
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

/** A user's folder: the examples, the package, and `candor` on the PATH. */
function userFolder() {
  const cwd = scratchFolder();
  cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  const bin = join(cwd, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(root, join(cwd, "node_modules/candor-auction"));
  symlinkSync(candorPath, join(bin, "candor"));
  // Debian's Python has the packages that the example bidder needs.
  symlinkSync("/usr/bin/python3", join(bin, "python3"));
  return { cwd, env: { ...process.env, PATH: `${bin}:${process.env.PATH}` } };
}

async function expectSuccess(command, args, options) {
  const { status, stdout, stderr } = await startProcess(command, args, options).ended;
  expect(status, stderr).toBe(0);
  return stdout + stderr;
}

const inOneLine = (text) => text.replace(/\s+/g, " ").trim();

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(PAGES)("$path", ({ path, text }) => {
  const commands = [...(text.match(/(?<=npm ci && npx )candor .*\n/) ?? []), ...blocksOf(text, "sh")];
  // "…" stands for what a quotation leaves out, such as a time. A block that is no output is marked `text example`.
  const quoted = blocksOf(text, "text").flatMap((block) => block.split("…").map(inOneLine));
  if (commands.length + quoted.length > 0)
    test("its commands run, and print what it quotes", async () => {
      const printed = inOneLine(await expectSuccess("bash", ["-ec", commands.join("")], userFolder()));
      expect(
        quoted.filter((piece) => !printed.includes(piece)),
        printed,
      ).toEqual([]);
    });

  const programs = blocksOf(text, "js").filter((code) => /(runAuction|hostAuction|runExperiment)\(/.test(code));
  test.each(programs.map((code, index) => [index + 1, code]))("program %i runs", (_, code) => {
    const options = userFolder();
    writeFileSync(join(options.cwd, "example.mjs"), code);
    return expectSuccess(process.execPath, ["example.mjs"], options);
  });

  test("its links lead somewhere", () => {
    const isBroken = (link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(root, dirname(path), file) : join(root, path);
      return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, "utf8")).includes(anchor));
    };
    const links = [...text.matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link);
    expect(links.filter(isBroken)).toEqual([]);
  });
});

test("the README lists every page", () => {
  const [readme, ...others] = PAGES;
  expect(others.map(({ path }) => path).filter((path) => !readme.text.includes(`(${path})`))).toEqual([]);
});

test("the page on a mechanism of one's own shows the example as it is", () => {
  const { text } = PAGES.find(({ path }) => path === "docs/own-mechanism.md");
  expect(blocksOf(text, "js")[0]).toBe(readFileSync(join(root, "examples/bundle-greedy.mjs"), "utf8"));
});
