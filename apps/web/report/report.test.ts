import { chmodSync, linkSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { runAuction } from "#auctioneer";
import { localOracle } from "#bundles";
import { InputError } from "#support";
import { scratchFolder } from "../../../test/helpers/candor.js";
import { reportRecord } from "./report-record.js";

const MARKUP = "</script><!--<script>$&";

async function storedAuction() {
  const folder = scratchFolder();
  const record = join(folder, "sale.record");
  const bidders = [MARKUP, "bo"].map((name, seat) => localOracle(name, { value: ({ length }) => (seat + 5) * length }));
  const result = await runAuction({ items: [{ name: "north", supply: 1 }], bidders, seed: "secret seed", record });
  return { folder, record, result };
}

test("the report goes beside the record, holds its result inertly, and is for its owner alone", async () => {
  const { folder, record, result } = await storedAuction();
  const { path } = await reportRecord(record);
  expect(path).toBe(join(folder, "sale.html"));
  const page = readFileSync(path, "utf8");
  expect(JSON.parse(/id="report">(.*?)<\/script>/.exec(page)[1]).view.result).toEqual(result);
  expect(page).not.toContain("<!--");
  expect(page).not.toContain("secret seed");
  expect(page).toContain("== @observablehq/plot");
  expect(statSync(path).mode & 0o777).toBe(0o600);

  chmodSync(path, 0o644);
  await reportRecord(record);
  expect(readFileSync(path, "utf8")).toBe(page);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test("the record is never overwritten, under any name", async () => {
  const { folder, record } = await storedAuction();
  const bytes = readFileSync(record);
  const alias = join(folder, "alias.html");
  linkSync(record, alias);
  await expect(reportRecord(record, record)).rejects.toThrow(/is no web page/);
  await expect(reportRecord(record, alias)).rejects.toThrow(/is no web page/);
  await expect(reportRecord(alias)).rejects.toThrow(/is no web page/);
  expect(readFileSync(record)).toEqual(bytes);
});

test("a missing, unfinished or altered record, and a missing folder, are the user's to mend", async () => {
  const { folder, record } = await storedAuction();
  await expect(reportRecord(join(folder, "none"))).rejects.toThrow(InputError);
  await expect(reportRecord(record, join(folder, "none/page.html"))).rejects.toThrow(InputError);
  const bytes = readFileSync(record);
  writeFileSync(record, bytes.subarray(0, -20));
  await expect(reportRecord(record)).rejects.toThrow(/--resume/);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(record, bytes);
  await expect(reportRecord(record)).rejects.toThrow(InputError);
});

test("a name that ends in .csv gets a table, which replaces only a table of its own kind", async () => {
  const { folder, record, result } = await storedAuction();
  const path = join(folder, "sale.CSV");
  for (let time = 0; time < 2; time++) await reportRecord(record, path);
  expect(parse(readFileSync(path), { bom: true, columns: true })).toEqual(
    result.bidders.map(({ name, bundle, value, payment, expectedPayment }) => ({
      name: name === MARKUP ? `'${name}` : name,
      bundle: bundle.join(),
      value: `${value}`,
      payment: `${payment}`,
      expectedPayment: `${expectedPayment}`,
    })),
  );
  writeFileSync(path, "name,north\nada,5\n");
  await expect(reportRecord(record, path)).rejects.toThrow(/holds other data/);
});
