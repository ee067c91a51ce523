import { figure, markdownTable, type Report, type Target } from "../report.js";
import { bundleSize, everyExport, usualImports } from "./bundle-size.js";
import { drawChart } from "./chart.js";
import { type Contender, type Result, race } from "./measure.js";
import { berContenders } from "./plain-ber.js";
import { C_LIBRARY, cContenders, NPM_LIBRARY, nativeContenders, npmContenders } from "./snmp-peers.js";
import { cursorRead, cursorWrite, decode, encode } from "./varbind.js";
import { loadWorkload, regroup, type Workload } from "./workloads.js";

function resultsOf(results: readonly Result[], { operation, library }: Omit<Contender, "prepare">): Result[] {
  return results.filter(({ contender }) => contender.operation === operation && contender.library === library);
}

/** How many times as fast as `peer` a contender is: the geometric mean over the workloads that both ran. */
function speedup(results: readonly Result[], contender: Contender, peer: string): number {
  const theirs = resultsOf(results, { operation: contender.operation, library: peer });
  const ratios = resultsOf(results, contender).flatMap(({ workload, microseconds }) =>
    theirs.filter((result) => result.workload === workload).map((result) => result.microseconds / microseconds),
  );
  return ratios.length > 0 ? ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length) : Number.NaN;
}

function table(results: readonly Result[], workloads: readonly Workload[]): string {
  const contenders = [...new Set(results.map(({ contender }) => contender))];
  const rows = contenders
    .toSorted((a, b) => a.operation.localeCompare(b.operation))
    .map((contender) => {
      const own = workloads.map((workload) => resultsOf(results, contender).find((r) => r.workload === workload));
      return [
        contender.operation,
        contender.library,
        ...own.map((result) => (result ? `${figure(result.microseconds)} ±${Math.round(100 * result.spread)}%` : "–")),
        own.map((result) => (result?.allocated === undefined ? "–" : figure(result.allocated))).join(" / "),
      ];
    });
  return markdownTable(
    ["Operation", "Library", ...workloads.map(({ name }) => `${name}, µs`), "Bytes allocated"],
    rows,
  );
}

function chart(results: readonly Result[], contenders: readonly Contender[], baseline: string): string {
  const panels = ["decode", "encode"].map((operation) => ({
    title: operation === "decode" ? "Decode" : "Encode",
    bars: contenders
      // A mean over fewer workloads would not compare with the others.
      .filter(
        (one) => one.operation === operation && resultsOf(results, one).length === resultsOf(results, decode).length,
      )
      .map((contender) => ({
        label: contender.library,
        value: speedup(results, contender, baseline),
        highlighted: contender.library.startsWith("Varbind"),
      }))
      .toSorted((a, b) => b.value - a.value),
  }));
  return drawChart(`Speed relative to ${baseline}: geometric mean of three workloads, longer is faster`, panels);
}

function speedTargets(results: readonly Result[]): Target[] {
  const goals: [what: string, contender: Contender, peer: string, atLeast: number][] = [
    ["Decode", decode, C_LIBRARY, 1],
    ["Encode", encode, C_LIBRARY, 1],
    ["Cursor read", cursorRead, C_LIBRARY, 2.5],
    ["Decode", decode, NPM_LIBRARY, 4],
    ["Encode", encode, NPM_LIBRARY, 10],
  ];
  return goals
    .map(([what, contender, peer, atLeast]) => ({
      what: `${what}, speed against ${peer}`,
      measured: speedup(results, contender, peer),
      unit: "times",
      atLeast,
    }))
    .filter(({ measured }) => !Number.isNaN(measured));
}

async function scalingTargets(bulk: Workload): Promise<Target[]> {
  const results = await race([decode, encode, cursorRead], [regroup(bulk, 200), regroup(bulk, 2000)]);
  return Object.entries({ Decode: decode, Encode: encode, "Cursor read": cursorRead }).map(([what, contender]) => {
    const [small, large] = resultsOf(results, contender);
    const measured = large.microseconds / 2000 / (small.microseconds / 200);
    return { what: `${what}, time a varbind at 2,000 against 200`, measured, unit: "times", atMost: 1.3 };
  });
}

export async function run(): Promise<Report> {
  const workloads = ["get-1", "trap-6", "bulk-50"].map(loadWorkload);
  const bulk = workloads[2];
  const peers = [...cContenders(), ...npmContenders(), ...nativeContenders()];
  const contenders = [decode, encode, cursorRead, cursorWrite, ...peers];
  const results = await race(contenders, workloads);
  const scaling = await scalingTargets(bulk);
  const berResults = await race(berContenders(), workloads, 7);

  const [fewest, , most] = resultsOf(results, cursorRead).map(({ allocated }) => Number(allocated));
  const perVarbind = Math.max(0, most - fewest) / (bulk.messages[0].pdu.varbinds.length - 1);
  const baseline = peers.some(({ library }) => library === C_LIBRARY) ? C_LIBRARY : NPM_LIBRARY;
  return {
    markdown: [
      "![Codec speed beside the peers](codec-speed.svg)",
      table(results, workloads),
      table(berResults, workloads),
      markdownTable(
        ["Imports", "KB, minified and gzipped"],
        Object.entries(usualImports).map(([what, source]) => [what, figure(bundleSize(source) / 1000)]),
      ),
    ].join("\n\n"),
    targets: [
      ...speedTargets(results),
      { what: "Cursor read, allocation a varbind", measured: perVarbind, unit: "bytes", atMost: 0 },
      ...scaling,
      {
        what: "Every export of `ber` and `snmp-pdu`, minified and gzipped",
        measured: bundleSize(everyExport) / 1000,
        unit: "KB",
        atMost: 10,
      },
    ],
    files: { "docs/codec-speed.svg": chart(results, contenders, baseline) },
  };
}
