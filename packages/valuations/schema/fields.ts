import * as z from "zod";
import { counted, describeValue, LIMITS, quote, suggestion } from "#support";
import { DataError, type Path } from "../data-error.js";

export function isMapping(data: unknown): data is Record<string, unknown> {
  return typeof data === "object" && data !== null && !Array.isArray(data);
}

/** A schema's message for whatever it refuses. */
export function expecting(wanted: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `missing. It must be ${wanted}.` : `must be ${wanted}, not ${describeValue(input)}.`,
  };
}

export function keyword(text: string): string {
  return text.trim().toLowerCase();
}

/** The object with its keys in lower case. If two would then be the same, the odd one is left to be refused. */
export function foldKeys(data: unknown): unknown {
  if (!isMapping(data) || Object.keys(data).every((key) => key === keyword(key))) return data;
  const folded = new Map<string, unknown>();
  for (const [key, value] of Object.entries(data)) {
    folded.set(Object.hasOwn(data, keyword(key)) || folded.has(keyword(key)) ? key : keyword(key), value);
  }
  return Object.fromEntries(folded);
}

/** An object with these keys and no others. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape).filter((key) => key !== "$schema");
  const wrongType = expecting(`an object with ${known.map(quote).join(", ")}`).error;
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return wrongType(issue);
      return `unknown key ${quote(issue.keys[0])}.${suggestion(issue.keys[0], known)}`;
    },
  });
}

/** A misspelt key also leaves the right one missing, and the misspelling is the cause. */
function firstFault({ issues }: z.ZodError): { path: Path; message: string } {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const steps = [...issue.path, ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])];
  return { path: steps.filter((step) => typeof step !== "symbol"), message: issue.message };
}

function faultAt(step: string | number, error: z.ZodError): z.core.$ZodRawIssue {
  const { path, message } = firstFault(error);
  return { code: "custom", input: undefined, path: [step, ...path], message };
}

function forEditors(schema: z.ZodType): object {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return rest;
}

/** From users' names to values. zod's own records drop `__proto__`, and copy what may be millions of entries. */
export function named<Value>(value: z.ZodType<Value>, wanted: string): z.ZodType<Record<string, Value>> {
  return z
    .custom<Record<string, Value>>(isMapping, expecting(wanted))
    .check(({ value: mapping, issues }) => {
      for (const key of Object.keys(mapping)) {
        const { error } = value.safeParse(mapping[key]);
        if (error) return void issues.push(faultAt(key, error));
      }
    })
    .meta({ type: "object", additionalProperties: forEditors(value) });
}

/** Stops at the first fault. zod's own arrays gather them all, and overflow the stack where there are very many. */
export function list<Entry>(entry: z.ZodType<Entry>, wanted: string, items = forEditors(entry)): z.ZodType<Entry[]> {
  return z
    .custom<unknown[]>(Array.isArray, expecting(`a list of ${wanted}`))
    .transform((entries, { issues }) => {
      const parsed: Entry[] = [];
      for (const input of entries) {
        const result = entry.safeParse(input);
        if (!result.success) {
          issues.push(faultAt(parsed.length, result.error));
          break;
        }
        parsed.push(result.data);
      }
      return parsed;
    })
    .meta({ type: "array", items });
}

export function wholeNumber(least: number): z.ZodNumber {
  return z.int(expecting(`a whole number from ${least} up`)).min(least);
}

export const name = z
  .string({
    error: (issue) => {
      const isBare = typeof issue.input === "number" || typeof issue.input === "boolean";
      return isBare ? `a name must be text: put ${issue.input} in quotes.` : expecting("a name").error(issue);
    },
  })
  .regex(/\S/, "a name cannot be blank.")
  .max(LIMITS.nameLength, `this name is too long: the limit is ${counted(LIMITS.nameLength, "character")}.`);

/** The data if it fits the schema, and otherwise a `DataError` for its first fault, below `path`. */
export function parseWith<Output>(schema: z.ZodType<Output>, data: unknown, path: Path = []): Output {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const fault = firstFault(result.error);
  throw new DataError([...path, ...fault.path], fault.message);
}
