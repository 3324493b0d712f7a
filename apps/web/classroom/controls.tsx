import { useState } from "preact/hooks";
import { printable } from "#support";
import type { Action, LecturerView } from "./views.js";
import { clockText, titleOf } from "./wording.js";

const GROUP_SIZES = [2, 3, 4, 5, 6, 8, 10];
const CLOCKS = [0, 30, 60, 90, 120, 180];
const LAST_CALL_SECONDS = 15;

interface SelectProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly Value[];
  textOf(option: Value): string;
  choose(option: Value): void;
}

/** A value that a flag set is offered too. */
function Select<Value>({ label, value, options, textOf, choose }: SelectProps<Value>) {
  const offered = options.includes(value) ? options : [...options, value];
  return (
    <label>
      {label}
      <select value={offered.indexOf(value)} onChange={(event) => choose(offered[event.currentTarget.selectedIndex])}>
        {offered.map((option, position) => (
          <option key={position} value={position}>
            {textOf(option)}
          </option>
        ))}
      </select>
    </label>
  );
}

export function NextAuction({ view, act }: { view: LecturerView; act(action: Action): void }) {
  const [changes, setChanges] = useState<Partial<LecturerView["next"]>>({});
  const choice = { ...view.next, ...changes };
  const change = (more: typeof changes) => setChanges({ ...changes, ...more });
  return (
    <div class="controls">
      <Select
        label="Mechanism"
        value={choice.mechanism}
        options={view.mechanisms}
        textOf={titleOf}
        choose={(mechanism) => change({ mechanism })}
      />
      <Select
        label="Market"
        value={choice.market}
        options={[...view.markets.keys()]}
        textOf={(market) => printable(view.markets[market].title)}
        choose={(market) => change({ market })}
      />
      <Select
        label="Groups of"
        value={choice.groupSize}
        options={GROUP_SIZES}
        textOf={String}
        choose={(groupSize) => change({ groupSize })}
      />
      <Select
        label="Clock"
        value={choice.seconds ?? 0}
        options={CLOCKS}
        textOf={(seconds) => (seconds > 0 ? clockText(seconds) : "none")}
        choose={(seconds) => change({ seconds: seconds || undefined })}
      />
      <button
        type="button"
        disabled={view.presence.length === 0}
        onClick={() => act({ type: "open", ...choice, isPractice: true })}
      >
        Practice
      </button>
      <button
        type="button"
        class="primary"
        disabled={view.presence.length === 0}
        onClick={() => act({ type: "open", ...choice })}
      >
        Start auction {(view.board?.auctions.length ?? 0) + 1}
      </button>
    </div>
  );
}

export function WhileBidding({ isSettling, act }: { isSettling: boolean; act(action: Action): void }) {
  const callOff = () => confirm("Call this auction off? Its bids will not count.") && act({ type: "call-off" });
  return (
    <div class="controls">
      <button type="button" onClick={callOff}>
        Call off
      </button>
      <button type="button" disabled={isSettling} onClick={() => act({ type: "clock", seconds: LAST_CALL_SECONDS })}>
        Close in {LAST_CALL_SECONDS} s
      </button>
      <button type="button" class="primary" disabled={isSettling} onClick={() => act({ type: "close" })}>
        Close bidding now
      </button>
    </div>
  );
}
