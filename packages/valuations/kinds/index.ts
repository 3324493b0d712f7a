import type { Part } from "../part.js";
import type { Place } from "../place.js";
import type { ValuationSpec } from "../spec.js";
import { additiveParts } from "./additive.js";
import { coverageParts } from "./coverage.js";
import { graphicParts } from "./graphic.js";
import { gsvmParts } from "./gsvm.js";
import { laminarParts } from "./laminar.js";
import { linearParts } from "./linear.js";
import { lsvmParts } from "./lsvm.js";
import { partitionParts } from "./partition.js";
import { pavingParts } from "./paving.js";
import { transversalParts } from "./transversal.js";
import { uniformParts } from "./uniform.js";
import { unitDemandParts } from "./unit-demand.js";
import { xorParts } from "./xor.js";

/** The parts that add up to a valuation. Refuses an item that is not on sale, and whatever is no matroid. */
export function partsOf(spec: ValuationSpec, place: Place): Part[] {
  switch (spec.kind) {
    case "additive":
      return additiveParts(spec, place);
    case "unit-demand":
      return unitDemandParts(spec, place);
    case "uniform":
      return uniformParts(spec, place);
    case "partition":
      return partitionParts(spec, place);
    case "laminar":
      return laminarParts(spec, place);
    case "graphic":
      return graphicParts(spec, place);
    case "transversal":
      return transversalParts(spec, place);
    case "linear":
      return linearParts(spec, place);
    case "paving":
      return pavingParts(spec, place);
    case "coverage":
      return coverageParts(spec, place);
    case "xor":
      return xorParts(spec, place);
    case "gsvm":
      return gsvmParts(spec, place);
    case "lsvm":
      return lsvmParts(spec, place);
    case "sum":
      return spec.terms.flatMap((term, index) => partsOf(term, place.at("terms", index)));
  }
}
