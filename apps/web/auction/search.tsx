import { useEffect, useMemo, useState } from "preact/hooks";
import { amount } from "#support";
import { Card, Name, Notice } from "../shared/layout.js";
import { chancesInFrame, chancesInResult } from "./chances.js";
import { gapText, type Sought, soughtBy } from "./gap.js";
import { HeatMap } from "./heat-map.js";
import { SearchCharts } from "./search-charts.js";
import type { AuctionView, Step } from "./view.js";
import "./search.css";

const REPLAY_MS = 6000;
const SLOWEST_STEP_MS = 500;

const METHODS: Record<Sought, string> = {
  lottery: "and shifts each item's chances towards those who gain most from it",
  allocation: "and adjusts item prices until they prove that no allocation is worth more than the one found",
};

/** How much of the card's width the heat map takes. */
function shareOfCard(itemCount: number): string {
  if (itemCount <= 3) return "third";
  return itemCount <= 45 ? "most" : "whole";
}

/** A slider's position, which stays at the end until somebody moves it. */
function useReplay(last: number) {
  const [chosen, setChosen] = useState<number>();
  const [isPlaying, setPlaying] = useState(false);
  const position = Math.min(chosen ?? last, last);
  const moveTo = (next: number) => setChosen(next < last ? next : undefined);
  useEffect(() => {
    if (!isPlaying) return;
    if (position === last) return setPlaying(false);
    const timer = setTimeout(() => moveTo(position + 1), Math.min(SLOWEST_STEP_MS, REPLAY_MS / last));
    return () => clearTimeout(timer);
  }, [isPlaying, position, last]);
  return {
    position,
    last,
    isPlaying,
    slide(next: number) {
      setPlaying(false);
      moveTo(next);
    },
    playOrPause() {
      if (position === last) moveTo(0);
      setPlaying(!isPlaying);
    },
  };
}

function Slider({ replay, step }: { replay: ReturnType<typeof useReplay>; step?: Step }) {
  const caption = step
    ? `Step ${amount(step.step)}: welfare ${amount(step.welfare)}, gap ${gapText(step)}`
    : "The final lottery";
  return (
    <div class="replay">
      <button type="button" onClick={replay.playOrPause}>
        {replay.isPlaying ? "Pause" : "Replay"}
      </button>
      <input
        type="range"
        aria-label="Step of the search"
        aria-valuetext={caption}
        min={0}
        max={replay.last}
        value={replay.position}
        onInput={(event) => replay.slide(event.currentTarget.valueAsNumber)}
      />
      <span class="caption">{caption}</span>
    </div>
  );
}

export function Search({ view }: { view: AuctionView }) {
  const { items, bidders, steps, frames, result } = view;
  const hasLottery = result?.bidders.some(({ probabilities }) => probabilities) ?? false;
  // The last position is the result's own matrix, which is not rounded.
  const replay = useReplay(frames.length - (hasLottery ? 0 : 1));
  const frame = replay.position < 0 ? undefined : frames.at(replay.position);
  const itemNames = useMemo(() => items.map(({ name }) => name), [items]);
  const chances = useMemo(
    () => (frame ? chancesInFrame(frame, bidders.length * items.length) : result && chancesInResult(result, items)),
    [frame, result, bidders, items],
  );
  if (!chances?.values.length || !(frame || hasLottery)) return null;
  const sought = soughtBy(view.settings) ?? "lottery";
  const marked = frame ?? steps.at(-1);
  return (
    <Card
      id="search"
      title={`The search for the best ${sought}`}
      lead={`The auctioneer asks only what bundles are worth, ${METHODS[sought]}.`}
    >
      {result?.branch?.kind === "grand-bundle" && (
        <Notice>
          This time the lottery was not held: the draw offered every item to <Name name={result.branch.bidder} />{" "}
          instead.
        </Notice>
      )}
      <div class={`search ${shareOfCard(items.length)}`}>
        <div>
          <HeatMap
            title={sought === "lottery" ? "Chance of each item" : "The best allocation so far"}
            bidders={bidders}
            items={itemNames}
            chances={chances}
          />
          {replay.last > 0 && <Slider replay={replay} step={frame} />}
        </div>
        {marked && <SearchCharts steps={steps} marked={marked} sought={sought} />}
      </div>
    </Card>
  );
}
