import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E" +
  "%3Cpath d='M12.5 4.2a5.7 5.7 0 1 0 0 7.6' fill='none' stroke='%232a78dd' stroke-width='3'/%3E%3C/svg%3E";

/** Where the build puts the pages' scripts and style sheets. */
export function bundleFolder(): string {
  return dirname(createRequire(import.meta.url).resolve("#dist/web/live.js"));
}

export function readBundle(file: string): string {
  return readFileSync(join(bundleFolder(), file), "utf8");
}

/** The arguments are markup, never a user's text. */
export function htmlPage(title: string, head: string, body = ""): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title} · Candor</title>
<link rel="icon" href="${ICON}">
${head}
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
${body}
</body>
</html>
`;
}
