import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { percent } from "#support";
import { Chart, useWidth } from "../shared/chart.js";
import { Name } from "../shared/layout.js";
import type { Chances } from "./chances.js";
import { type HeatGrid, layOut, overlayOptions } from "./heat-grid.js";

/** One hue whose strength carries the value, so that it reads without colour vision. `--heat` is the same. */
const HEAT = [14, 78, 170];

/** Lifts small chances, which a large auction is full of. The key in search.css follows it. */
const CURVE = 0.7;

const MOVES = new Map([
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
]);

interface Props {
  readonly bidders: readonly string[];
  readonly items: readonly string[];
  readonly chances: Chances;
}

interface Cell {
  readonly row: number;
  readonly column: number;
}

function Colours({ bidders, items, chances }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const image = new ImageData(items.length, bidders.length);
    for (let cell = 0; cell < chances.values.length; cell++) {
      if (chances.values[cell] > 0) image.data.set([...HEAT, 255 * chances.values[cell] ** CURVE], 4 * cell);
    }
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  }, [chances, items.length, bidders.length]);
  return <canvas ref={canvas} width={items.length} height={bidders.length} />;
}

function Cells(props: Props & { grid: HeatGrid; chosen?: Cell; choose(cell?: Cell): void }) {
  const { bidders, items, grid, chosen } = props;
  const cursor = useRef<HTMLDivElement>(null);
  const box = (top: number, left: number, rows: number, columns: number) => ({
    top: `${top}px`,
    left: `${left}px`,
    height: `${rows * grid.cellHeight}px`,
    width: `${columns * grid.cellWidth}px`,
  });
  const choose = (row: number, column: number) => {
    if (row >= 0 && row < bidders.length && column >= 0 && column < items.length) props.choose({ row, column });
  };
  const point = ({ offsetX, offsetY }: PointerEvent) =>
    choose(Math.floor(offsetY / grid.cellHeight), Math.floor(offsetX / grid.cellWidth));
  const move = (event: KeyboardEvent) => {
    const step = MOVES.get(event.key);
    if (!step) return;
    event.preventDefault();
    choose(chosen ? chosen.row + step[0] : 0, chosen ? chosen.column + step[1] : 0);
    requestAnimationFrame(() => cursor.current?.scrollIntoView({ block: "nearest", inline: "nearest" }));
  };
  return (
    <div
      class="heat-cells"
      style={box(grid.top, grid.left, bidders.length, items.length)}
      role="application"
      aria-label="Each bidder's chance of each item. The arrow keys read it out."
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move through its cells
      tabIndex={0}
      onKeyDown={move}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && props.choose()}
      onBlur={() => props.choose()}
    >
      <Colours {...props} />
      {chosen && (
        <div
          class="cursor"
          ref={cursor}
          style={box(chosen.row * grid.cellHeight, chosen.column * grid.cellWidth, 1, 1)}
        />
      )}
    </div>
  );
}

function Readout({ bidders, items, chances, chosen }: Props & { chosen: Cell }) {
  const cell = chosen.row * items.length + chosen.column;
  const chance = chances.values[cell];
  return (
    <>
      <Name name={bidders[chosen.row]} /> gets <Name name={items[chosen.column]} /> with chance{" "}
      <strong>{chance > 0 && chance < 0.005 ? "under 0.5%" : percent(chance)}</strong>
      {chances.won.has(cell) && ", and won it"}
    </>
  );
}

export function HeatMap({ title, ...props }: Props & { readonly title: string }) {
  const { bidders, items, chances } = props;
  const box = useRef<HTMLDivElement>(null);
  const width = useWidth(box);
  const [enlarged, setEnlarged] = useState(false);
  const [chosen, choose] = useState<Cell>();
  const grid = useMemo(() => layOut(bidders, items, width, enlarged), [bidders, items, width, enlarged]);
  return (
    <figure class="heat-map">
      <figcaption>
        {title}
        <span class="key">
          <span>
            0 <span class="ramp" /> 100%
          </span>
          {chances.won.size > 0 && grid.hasLines && (
            <span>
              <span class="swatch won" /> won in the draw
            </span>
          )}
        </span>
      </figcaption>
      <div class={enlarged ? "heat-frame enlarged" : "heat-frame"} ref={box}>
        {width > 0 && <Cells {...props} grid={grid} chosen={chosen} choose={choose} />}
        <Chart label="Bidders by items" options={() => overlayOptions(grid, chances)} inputs={[grid, chances]} />
      </div>
      <div class="heat-footer">
        <output>{chosen ? <Readout {...props} chosen={chosen} /> : "Point at a cell to read it."}</output>
        {(grid.crowded || enlarged) && (
          <button type="button" onClick={() => setEnlarged(!enlarged)}>
            {enlarged ? "Fit to the page" : "Show every name"}
          </button>
        )}
      </div>
    </figure>
  );
}
