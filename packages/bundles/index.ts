export { type Bundle, type Item, namesOf, toggled } from "./bundle.js";
export {
  answerLength,
  bundleAt,
  bytesToKeep,
  maskBytes,
  type Oracle,
  type Query,
  queryOf,
  rowLength,
  sliceQuery,
} from "./query.js";
export { answerQuery, localOracle, type SetFunction } from "./set-function.js";
