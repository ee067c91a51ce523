import { encodeIndex, type TableDefinition } from "@varbind/mib-defs";
import { andThen, type MaybePromise } from "../maybe-promise.js";
import type { AgentRequest, Exchange } from "../request.js";
import { type Arcs, compareArcs } from "../tree/arcs.js";
import type { Entry, RowSource } from "../tree/region.js";
import { duplicateRow } from "./stored-table.js";

/** A walk that is silent for this many milliseconds starts again with fresh rows. */
const walkPatience = 5000;
const maxPausedWalks = 256;

interface Snapshot {
  readonly entries: readonly Entry[];
  readonly time: number;
  readonly writeCount: number;
}

function countUpTo(entries: readonly Entry[], instance: Arcs): number {
  let low = 0;
  let high = entries.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareArcs(entries[middle].instance, instance) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Rows from a function. Calling it for every GETNEXT would make a walk O(n²), and keeping its rows for a fixed time
 * would show stale values. So the table remembers where each reply stopped, and only a request that starts from
 * exactly there is served from the rows already fetched.
 */
export class CallbackRows implements RowSource {
  private readonly table: TableDefinition;
  private readonly fetchRows: (request: AgentRequest) => MaybePromise<Iterable<object>>;
  private readonly maxAge: number;
  private latest: Snapshot | undefined = undefined;
  private pausedWalks: Map<string, { readonly count: number; readonly time: number }> | undefined = undefined;

  constructor(table: TableDefinition, fetchRows: CallbackRows["fetchRows"], maxAge: number) {
    this.table = table;
    this.fetchRows = fetchRows;
    this.maxAge = maxAge;
  }

  find(instance: Arcs, request: Exchange): MaybePromise<Entry | undefined> {
    return andThen(this.snapshot(request), ({ entries }) => {
      const entry = entries[countUpTo(entries, instance) - 1];
      return entry && compareArcs(entry.instance, instance) === 0 ? entry : undefined;
    });
  }

  after(instance: Arcs, request: Exchange): MaybePromise<Entry | undefined> {
    return andThen(this.snapshot(request), ({ entries }) => entries[countUpTo(entries, instance)]);
  }

  resumeWalk(column: string, instance: Arcs, request: Exchange): void {
    const place = `${column}.${instance}`;
    const paused = this.pausedWalks?.get(place);
    if (!paused) return;
    if (paused.count > 1) this.pausedWalks?.set(place, { count: paused.count - 1, time: paused.time });
    else this.pausedWalks?.delete(place);
    const isCurrent = this.latest?.writeCount === request.writeCount && request.time - paused.time <= walkPatience;
    if (isCurrent) request.memo.set(this, this.latest);
  }

  pauseWalk(column: string, instance: Arcs, request: Exchange): void {
    if (!request.memo.has(this)) return;
    this.pausedWalks ??= new Map();
    const walks = this.pausedWalks;
    const place = `${column}.${instance}`;
    // Managers that walk in step stop at the same place.
    const paused = walks.get(place);
    const others = paused && request.time - paused.time <= walkPatience ? paused.count : 0;
    walks.delete(place);
    walks.set(place, { count: others + 1, time: request.time });
    if (walks.size > maxPausedWalks) walks.delete(walks.keys().next().value as string);
  }

  private snapshot(request: Exchange): MaybePromise<Snapshot> {
    const pinned = request.memo.get(this) as Snapshot | undefined;
    if (pinned) return pinned;
    const { latest } = this;
    const { time, writeCount } = request;
    if (latest?.writeCount === writeCount && time - latest.time < this.maxAge) return this.pin(latest, request);
    return andThen(this.fetchRows(request), (rows) =>
      this.pin({ entries: this.sort(rows), time, writeCount }, request),
    );
  }

  private pin(snapshot: Snapshot, request: Exchange): Snapshot {
    this.latest = snapshot;
    request.memo.set(this, snapshot);
    return snapshot;
  }

  private sort(rows: Iterable<object>): Entry[] {
    const entries: Entry[] = [];
    for (const row of rows) entries.push({ instance: encodeIndex(this.table, row), row: row as Entry["row"] });
    entries.sort((a, b) => compareArcs(a.instance, b.instance));
    for (let i = 1; i < entries.length; i++) {
      if (compareArcs(entries[i - 1].instance, entries[i].instance) === 0) throw duplicateRow(entries[i].instance);
    }
    return entries;
  }
}
