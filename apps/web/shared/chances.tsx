import type { Chances } from "#auctioneer/announce.js";
import type { Branch } from "#mechanism/core/result.js";
import { percent } from "#support";
import { Name } from "./layout.js";
import "./phone.css";

const MOST_SHOWN = 12;
/** What the solver leaves below this is no chance to speak of. */
const LEAST_SHOWN = 0.0005;

/** Which branch the wrapper drew. `wasOffered` says that the offer of every item went to this bidder. */
export function branchText(branch: Branch["kind"], wasOffered = false): string {
  if (branch === "vcg") return "The draw took the usual branch: the items went out by lottery.";
  return `The draw took the other branch: no lottery was held, and ${wasOffered ? "you alone were" : "one bidder was"} offered every item.`;
}

/** What a bidder stood to win in a lottery, the likeliest first. */
export function ChancesHad({ chances, grandBundleChance }: Chances) {
  if (!chances) return null;
  const had = chances.filter(({ chance }) => chance >= LEAST_SHOWN).sort((a, b) => b.chance - a.chance);
  return (
    <div class="chances-had">
      <h3>The chances that you had</h3>
      {had.length === 0 && <p>The lottery gave you no chance of any item.</p>}
      {had.slice(0, MOST_SHOWN).map(({ item, chance }) => (
        <label key={item}>
          <Name name={item} />
          <progress value={chance} />
          <span class="number">{percent(chance)}</span>
        </label>
      ))}
      {had.length > MOST_SHOWN && <small>The other {had.length - MOST_SHOWN} were less likely.</small>}
      {grandBundleChance !== undefined && (
        <small>
          Outside the lottery, you had a chance of {percent(grandBundleChance)} of being offered every item.
        </small>
      )}
    </div>
  );
}
