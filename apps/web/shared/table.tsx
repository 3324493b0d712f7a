import type { ComponentChildren } from "preact";

/** A cell of the class "name" heads its row, and one of the class "number" is set to the right. */
export type Column<Row> = readonly [title: string, cellOf: (row: Row) => ComponentChildren, classes?: string];

interface Props<Row> {
  /** Those that are false are left out. */
  readonly columns: readonly (Column<Row> | false)[];
  readonly rows: readonly Row[];
  /** With a label it is in a box that scrolls, by keyboard too. */
  readonly label?: string;
  readonly class?: string;
  /** For rows that hold a state, and change places. */
  keyOf?(row: Row): string;
}

export function Table<Row>({ rows, label, keyOf, ...props }: Props<Row>) {
  const columns = props.columns.filter((column) => column !== false);
  const table = (
    <table class={props.class}>
      <thead>
        <tr>
          {columns.map(([title, , classes]) => (title ? <th class={classes}>{title}</th> : <td class={classes} />))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, place) => (
          <tr key={keyOf?.(row) ?? place}>
            {columns.map(([, cellOf, classes]) =>
              classes === "name" ? <th scope="row">{cellOf(row)}</th> : <td class={classes}>{cellOf(row)}</td>,
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
  if (!label) return table;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box must take the focus for the arrow keys to scroll it
    <section class="scroller" aria-label={label} tabIndex={0}>
      {table}
    </section>
  );
}
