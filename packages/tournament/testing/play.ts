import { localRunner } from "#studies/runner.js";
import { caseNamed } from "#studies/testing/cases.js";
import { planTournament, runTournament } from "../index.js";
import { playSeries } from "../play/play-series.js";

export const thisThread = localRunner((job) => playSeries(job));

/** A short tournament on the tiny case, but for what `request` says. */
export const plan = (request = {}) =>
  planTournament({ market: { scenario: caseNamed("tiny") }, seed: "s", repeats: 2, rounds: 2, ...request });

export const play = async (request, options = {}) =>
  runTournament(await plan(request), { runner: thisThread, ...options });

export const standing = ({ standings }, strategy) => standings.find((entry) => entry.strategy === strategy);
