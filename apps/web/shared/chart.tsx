import { type PlotOptions, plot } from "@observablehq/plot";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import "./chart.css";

export function useWidth(box: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, [box]);
  return width;
}

/** A chart as wide as its place. It is drawn again when that or one of `inputs` changes. */
export function Chart(props: { label: string; options: (width: number) => PlotOptions; inputs: readonly unknown[] }) {
  const box = useRef<HTMLDivElement>(null);
  const width = useWidth(box);
  useLayoutEffect(() => {
    if (width === 0) return;
    const chart = plot({ width, ...props.options(width) });
    // The content security policy forbids Plot's inline style sheet; chart.css stands in for it.
    chart.querySelector("style")?.remove();
    // The box has the label. Plot names its marks with aria-label too, which is not allowed on them.
    chart.setAttribute("aria-hidden", "true");
    box.current?.replaceChildren(chart);
  }, [width, ...props.inputs]);
  return <div class="chart" role="img" aria-label={props.label} ref={box} />;
}

export function Legend({ entries }: { entries: readonly (readonly [swatch: string, meaning: string])[] }) {
  return (
    <ul class="legend">
      {entries.map(([swatch, meaning]) => (
        <li key={swatch}>
          <span class={`swatch ${swatch}`} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}
