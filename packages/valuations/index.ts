export { compileValuation, supportOf } from "./compile.js";
export { COMPLEMENT_KINDS, VALUATION_KINDS, type ValuationKind, type ValuationSpec } from "./spec.js";
