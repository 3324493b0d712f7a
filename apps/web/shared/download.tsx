export function saveCsv(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // Safari reads the file some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function DownloadCsv({ name, csv }: { name: string; csv: string }) {
  return (
    <button type="button" onClick={() => saveCsv(name, csv)}>
      Download CSV
    </button>
  );
}
