import type { Auction } from "../../core/mechanism.js";
import type { Task } from "../../core/task.js";
import type { RangeSolution } from "../1-range/solution.js";
import { solveFast } from "./fast-solver/solve-fast.js";
import { solvePaper } from "./paper-solver/solve-paper.js";

export function solveRange(auction: Auction): Task<RangeSolution> {
  return auction.settings.solver === "paper" ? solvePaper(auction) : solveFast(auction);
}
