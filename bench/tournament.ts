import { generateScenario } from "#scenarios";
import { planTournament, runTournament, startRunner } from "#tournament";

/** All built-in strategies under the default mechanism at 4 bidders × 8 items. The time includes starting threads. */
export async function benchTournament(threads = 2) {
  const scenario = generateScenario({ bidders: 4, items: 8, seed: "bench" });
  const tournament = await planTournament({ market: { scenario }, seed: "bench" });
  const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
  const runner = startRunner(tournament, threads);
  const { matches } = await runTournament(tournament, { runner }).finally(() => runner.close());
  const seconds = (performance.now() - started) / 1000;
  const { user, system } = process.cpuUsage(cpuBefore);
  return { threads, matches, seconds, cpuSeconds: (user + system) / 1e6, matchesPerSecond: matches / seconds };
}
