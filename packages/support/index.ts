export { unlessAborted } from "./abort.js";
export { causeOf, codeOf } from "./file-errors.js";
export { InputError, messageOf } from "./input-error.js";
export { LIMITS } from "./limits.js";
export { indices, sum, timerMilliseconds } from "./numbers.js";
export { amount, counted, describeValue, percent, printable, quote, suggestion } from "./text.js";
export type { UserFile } from "./user-file.js";
