import { expect, test } from "vitest";
import * as z from "zod";
import { valuationSchema } from "#valuations/schema";
import { scenarioSchema } from "./scenario-schema.js";

// After a change to the format, `npx vitest run json-schemas --update` writes the published files anew.
test.each([
  ["scenario", scenarioSchema(valuationSchema)],
  ["valuation", valuationSchema],
])("the published %s schema is current", async (name, schema) => {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  const text = `${JSON.stringify({ $schema, title: `Candor ${name}`, ...rest }, null, 2)}\n`;
  await expect(text).toMatchFileSnapshot(`../../schemas/${name}.schema.json`);
});
