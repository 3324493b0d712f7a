import { readFileSync } from "node:fs";

/** Windows PowerShell saves text as UTF-16, and a checkout may change the line ends. */
export function sourceOf(path: string): string {
  const bytes = readFileSync(path);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(encoding ?? "utf-8").decode(bytes).replaceAll("\r\n", "\n");
}
