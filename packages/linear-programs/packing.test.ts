import { expect, test } from "vitest";
import { loadHighs, PackingProgram } from "./index.js";

const highs = await loadHighs();

test("gives the weights and prices of a triangle, and goes on when a column is added", () => {
  const program = new PackingProgram(highs, [1, 1, 1], 4);
  program.add(
    [
      [0, 1],
      [1, 2],
      [0, 2],
    ].map((rows) => ({ gain: 2, rows })),
  );
  expect(program.solve()).toMatchObject({ weights: Float64Array.of(0.5, 0.5, 0.5), prices: Float64Array.of(1, 1, 1) });
  program.add([
    { gain: 4, rows: [0, 1, 2] },
    { gain: 4, rows: [0], isBarred: true },
  ]);
  expect([...program.solve().weights].map(Math.abs)).toEqual([0, 0, 0, 1, 0]);
  program.close();
});

test.each([1e12, 1e24])("tells one cent from two beside a gain of %d", (huge) => {
  const program = new PackingProgram(highs, [1, 1], huge);
  program.add([{ gain: huge, rows: [0] }, ...[0.01, 0.02, 0.015].map((gain) => ({ gain, rows: [1] }))]);
  const { weights, prices } = program.solve();
  expect([...weights]).toEqual([1, 0, 1, 0]);
  expect([...prices]).toEqual([huge, 0.02]);
  program.close();
});
