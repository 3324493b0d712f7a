import { execSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "./candor.js";

/** One strategy in both languages. It uses every field of the seat, and a top-level variable. */
export const TWINS = {
  "twin.mjs": `let played = 0;
export default {
  name: "twin",
  bid({ mechanism, bidders, items, value, random, history }) {
    const lastPaid = history.length > 0 && history.at(-1).utility > history.at(-1).payment;
    const base = (mechanism === "greedy-first-price" ? 1 - 1 / bidders : 1) - ++played / 16 - (lastPaid ? 0.125 : 0);
    return (bundle) => (base + random() / 8) * value(bundle.filter((item) => item !== items[0]));
  },
};
`,
  "twin.py": `played = 0

def bid(seat):
    global played
    played += 1
    last_paid = seat.history and seat.history[-1].utility > seat.history[-1].payment
    base = 1 - 1 / seat.bidders if seat.mechanism == "greedy-first-price" else 1
    base = base - played / 16 - (0.125 if last_paid else 0)
    return lambda bundle: (base + seat.random() / 8) * seat.value(item for item in bundle if item != seat.items[0])
`,
};

/** A mechanism that never returns, nor does the solver that it starts. It says which process that is. */
export const SPINNING = `import { spawn } from "node:child_process";
export default { decide() { console.error("spins in " + spawn("sleep", ["600"]).pid); for (;;); } };`;

/** One that has ended, but has not been collected, is not. */
export const isRunning = (pid) => /^[^Z]/.test(execSync(`ps -o stat= -p ${pid} || true`, { encoding: "utf8" }).trim());

/** A folder that holds these texts under these paths. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
