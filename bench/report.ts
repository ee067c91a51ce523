/** One row of a benchmark's result: a measured figure beside its target. */
export interface Target {
  readonly what: string;
  readonly measured: number;
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** What a suite hands back. */
export interface Report {
  /** Markdown tables of the raw figures, for docs/performance.md. */
  readonly markdown: string;
  readonly targets: readonly Target[];
  /** Other files to write with the figures, such as a chart, by path. */
  readonly files?: Readonly<Record<string, string>>;
}

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function percentile(samples: readonly number[], fraction: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))];
}

export function median(samples: readonly number[]): number {
  return percentile(samples, 0.5);
}

/** Three significant digits, with thousands separators. */
export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

/** Says on stderr that a peer is absent or a step has begun. */
export function notice(text: string): void {
  process.stderr.write(`${text}\n`);
}
