import type { SheetName } from "#classroom";
import { saveCsv } from "../shared/download.js";

const LABELS: readonly (readonly [SheetName, string])[] = [
  ["class.csv", "Download CSV"],
  ["bids.csv", "Bids"],
  ["gradebook.csv", "Gradebook"],
];

/** A button for each of a class's tables. `attempt` hears how a download went. */
export function Downloads(props: {
  contentOf(name: SheetName): Promise<BlobPart>;
  attempt?(work: Promise<void>): void;
}) {
  const save = (name: SheetName) => {
    const work = props.contentOf(name).then((content) => saveCsv(name, content));
    props.attempt?.(work);
  };
  return LABELS.map(([name, label]) => (
    <button key={name} type="button" title={`Save ${name}`} onClick={() => save(name)}>
      {label}
    </button>
  ));
}
