import type { Mechanism } from "./core/mechanism.js";
import { type BuiltInName, isBuiltIn, type Settings } from "./core/settings.js";
import { exactVcg } from "./exact-vcg/exact-vcg.js";
import { greedyFirstPrice } from "./greedy-first-price/greedy-first-price.js";
import { midrVcg } from "./midr/midr-vcg.js";
import { wrappedMidr } from "./midr/wrapped-midr.js";
import { mlca } from "./mlca/mlca.js";
import { publicProjects } from "./public-projects/public-projects.js";
import { submodularVcg } from "./submodular-vcg/submodular-vcg.js";
import { substitutesVcg } from "./substitutes-vcg/substitutes-vcg.js";

export const MECHANISMS: Readonly<Record<BuiltInName, Mechanism>> = {
  "wrapped-midr": wrappedMidr,
  "midr-vcg": midrVcg,
  "exact-vcg": exactVcg,
  "substitutes-vcg": substitutesVcg,
  "submodular-vcg": submodularVcg,
  mlca,
  "greedy-first-price": greedyFirstPrice,
  "public-projects": publicProjects,
};

const IN_THE_CORE = "Lying can pay. No group of bidders offers the seller more than the winners pay";

/** What an auction with these settings promises, in a sentence or two. */
export function guaranteeOf({ mechanism, pricing, guarantee = "" }: Settings): string {
  if (!isBuiltIn(mechanism)) return guarantee;
  if (pricing !== "core") return MECHANISMS[mechanism].guarantee;
  return `${IN_THE_CORE}, ${mechanism === "mlca" ? "for the bundles asked about" : "and the allocation is the best one"}.`;
}
