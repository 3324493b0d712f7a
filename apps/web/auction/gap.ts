import { type Settings, sellsByLottery } from "#mechanism/core/settings.js";
import { percent } from "#support";

export type Sought = "lottery" | "allocation";

/** What a mechanism searches for, step by step and with a gap; undefined for one that does not. */
export function soughtBy({ mechanism }: Settings): Sought | undefined {
  if (mechanism === "submodular-vcg") return "allocation";
  return sellsByLottery(mechanism) || mechanism === "public-projects" ? "lottery" : undefined;
}

interface Gapped {
  readonly gap: number;
  readonly welfare: number;
}

export function relativeGap({ gap, welfare }: Gapped): number {
  return gap > 0 ? Math.min(1, gap / welfare) : 0;
}

/** For people to read, however small it is. */
export function gapText(point: Gapped): string {
  const share = relativeGap(point);
  return share > 0 && share < 1e-5 ? "< 0.001%" : percent(+share.toPrecision(2));
}
