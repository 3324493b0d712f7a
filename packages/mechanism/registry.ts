import type { Mechanism } from "./core/mechanism.js";
import type { BuiltInName } from "./core/settings.js";
import { exactVcg } from "./exact-vcg/exact-vcg.js";
import { greedyFirstPrice } from "./greedy-first-price/greedy-first-price.js";
import { midrVcg } from "./midr/midr-vcg.js";
import { wrappedMidr } from "./midr/wrapped-midr.js";
import { publicProjects } from "./public-projects/public-projects.js";
import { submodularVcg } from "./submodular-vcg/submodular-vcg.js";
import { substitutesVcg } from "./substitutes-vcg/substitutes-vcg.js";

export const MECHANISMS: Readonly<Record<BuiltInName, Mechanism>> = {
  "wrapped-midr": wrappedMidr,
  "midr-vcg": midrVcg,
  "exact-vcg": exactVcg,
  "substitutes-vcg": substitutesVcg,
  "submodular-vcg": submodularVcg,
  "greedy-first-price": greedyFirstPrice,
  "public-projects": publicProjects,
};
