export { readFrames, sealFrames, type Tail } from "./frames.js";
export { readLines, sealLine } from "./lines.js";
export { existsAlready, LogFile } from "./log-file.js";
export { readLog, startOfLog } from "./read.js";
export type { Position } from "./seal.js";
