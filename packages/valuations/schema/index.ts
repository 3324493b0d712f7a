export { DataError, describePath, type Path } from "../data-error.js";
export {
  expecting,
  fields,
  foldKeys,
  isMapping,
  keyword,
  list,
  name,
  named,
  parseWith,
  wholeNumber,
} from "./fields.js";
export { parseValuation, TOO_DEEP, valuationParser } from "./parse-valuation.js";
export { valuationSchema, weight } from "./valuation-schema.js";
