import { expect, test } from "vitest";
import { csvOf } from "./index.js";

test.each(
  ["=2+2", "x;=2+2;", "x; +1", 'x;"=1', "x;;-1", "x;@a", "x;＝1", "x\n=1", "x\t=1", ["a", "=b"]].map((name) => [name]),
)("%j begins no cell with a formula, where cells end at semicolons or tabs", (name) => {
  const cells = csvOf([{ name }], ["name"]).split(/[;\t\n]/);
  expect(cells.filter((cell) => /^["\s]*[=+\-@＝]/.test(cell))).toEqual([]);
});

test("harmless text and numbers stay as they are", () => {
  expect(csvOf([{ bundle: ["Gate", "Lake-side"], gain: -2.5 }], ["bundle", "gain"])).toBe(
    '\ufeffbundle,gain\n"Gate; Lake-side",-2.5\n',
  );
});
