import { createHash } from "node:crypto";
import { checkCapacity } from "#mechanism/capacity.js";
import { resolveSettings } from "#mechanism/core/settings.js";
import { isMechanismFile } from "#mechanism/own/own-mechanism.js";
import { settingsOf } from "../mechanism-input.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { type AuctionFlags, withCheckedTable } from "./flags.js";

interface RunFlags extends AuctionFlags, ScenarioOptions {
  readonly processes?: number;
  readonly inProcess?: boolean;
}

export async function run(path: string, given: RunFlags): Promise<void> {
  const scenario = await loadScenario(path, given);
  const { items, bidders } = scenario;
  const flags = await withCheckedTable(given, items);
  // The auctioneer checks them too, but by then the processes have been started.
  // A mechanism's file is loaded only once, by the auctioneer.
  if (!flags.resume && !isMechanismFile(flags.mechanism ?? "")) {
    checkCapacity(resolveSettings(await settingsOf(flags), bidders.length), bidders.length, items.length);
  }

  const market = flags.record && createHash("sha256").update(JSON.stringify(bidders)).digest("hex");
  const known = { names: bidders.map(({ name }) => name), market };
  if (flags.inProcess) await (await import("./in-process.js")).runInProcess(scenario, known, flags);
  else await (await import("./launcher/launch.js")).launch(scenario, known, flags);
}
