import type { ComponentChildren } from "preact";
import { type BuiltInName, isBuiltIn } from "#mechanism/core/settings.js";
import { explainCutShort } from "#mechanism/explain.js";
import { counted } from "#support";
import { Attendance } from "../shared/attendance.js";
import { Card, Figures, Name, Notice, Page } from "../shared/layout.js";
import { Glossary } from "./glossary.js";
import { headlineFigures } from "./headline.js";
import { Outcome } from "./outcome.js";
import { Prices } from "./prices.js";
import { Projects } from "./projects.js";
import { Search } from "./search.js";
import { TrafficCard } from "./traffic.js";
import type { AuctionView } from "./view.js";
import "./auction.css";

type Steps = Partial<Record<AuctionView["stage"], string>>;

const LOTTERY: Steps = { search: "Search", pricing: "Price", draw: "Draw" };

/** What comes between asking and the result. */
const STEPS: Partial<Record<BuiltInName, Steps>> = {
  "exact-vcg": { search: "Allocate and price" },
  "substitutes-vcg": { search: "Allocate", pricing: "Price" },
  "submodular-vcg": { search: "Allocate", pricing: "Price" },
  mlca: { search: "Allocate and price" },
  "greedy-first-price": { search: "Sell item by item" },
};

function Stages({ stage, settings }: Pick<AuctionView, "stage" | "settings">) {
  const between = isBuiltIn(settings.mechanism) ? (STEPS[settings.mechanism] ?? LOTTERY) : {};
  const steps = { lobby: "Join", learning: "Ask", ...between, finished: "Result" };
  return (
    <ol class="stages" aria-label="Stages of the auction">
      {Object.entries(steps).map(([key, title]) => (
        <li key={key} aria-current={key === stage ? "step" : undefined}>
          <span>{title}</span>
        </li>
      ))}
    </ol>
  );
}

function Warnings({ view: { dropped, result } }: { view: AuctionView }) {
  const isUncertified = result?.certified === false && isBuiltIn(result.settings.mechanism);
  if (dropped.length === 0 && !isUncertified) return null;
  return (
    <Notice tone="warning">
      {isUncertified && (
        <p>
          <strong>This result is not certified.</strong>{" "}
          {result.violations.length > 0
            ? "Some answers fit no valuation that the mechanism is made for, so its guarantees may not hold."
            : (explainCutShort(result) ?? "The search ended without a proof that it had met its tolerance.")}
        </p>
      )}
      <ul class="faults">
        {result?.violations.map(({ bidder, kind, message }) => (
          <li key={`${kind} ${bidder}`}>
            <Name name={bidder} />: {message}
          </li>
        ))}
        {dropped.map(({ name, code, reason }) => (
          <li key={name}>
            <Name name={name} /> was dropped ({code}): <Name name={reason} />
          </li>
        ))}
      </ul>
      {dropped.length > 0 && <p>This is the auction among the rest.</p>}
    </Notice>
  );
}

function Proceedings({ view }: { view: AuctionView }) {
  return (
    <>
      {view.result && <Outcome result={view.result} csv={view.csv} />}
      <Figures figures={headlineFigures(view)} />
      <Search view={view} />
      {view.result && <Projects result={view.result} items={view.items} />}
      <Prices view={view} />
      {view.result && <Glossary result={view.result} />}
      {view.presence.length > 0 && (
        <div class="columns">
          <Card id="bidders" title={counted(view.presence.length, "bidder")}>
            <Attendance presence={view.presence} isOver={view.stage === "finished"} />
          </Card>
          <TrafficCard traffic={view.traffic} />
        </div>
      )}
    </>
  );
}

/** The live view and the report. */
export function AuctionPage({ view, children }: { view: AuctionView; children?: ComponentChildren }) {
  const { stage, bidders, items, settings } = view;
  const size = [...(stage === "lobby" ? [] : [counted(bidders.length, "bidder")]), counted(items.length, "item")];
  return (
    <Page subtitle={[...size, settings.mechanism].join(" · ")} progress={<Stages {...view} />}>
      {children}
      <Warnings view={view} />
      {stage !== "lobby" && <Proceedings view={view} />}
    </Page>
  );
}
