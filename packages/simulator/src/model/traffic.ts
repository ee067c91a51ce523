// Counters that move with time and need no timer: each is worked out when it is read.
import type { AgentRequest, Clock } from "@varbind/agent-kit";

/** What a steady load brings with each frame received. */
const perFrame = {
  frames: 1,
  octets: 412,
  multicasts: 0.04,
  broadcasts: 0.02,
  sentFrames: 0.8,
  sentOctets: 330,
  collisions: 0.01,
  lateCollisions: 0,
  crc: 0.0002,
  alignment: 0.0001,
  runts: 0.0005,
  giants: 0,
  partitions: 0,
};

/** What a meter counts. A model may add kinds of its own, which only `add` moves. */
export type TrafficKind = keyof typeof perFrame | (string & Record<never, never>);

/** The counters of one port. */
export class Meter {
  readonly #clock: Clock;
  #rate: number = 0;
  #since: number = 0;
  #framesBefore: number = 0;
  #added: Record<string, number> | undefined = undefined;
  #cleared: Record<string, number> | undefined = undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The steady load, in frames a second. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    if (rate === this.#rate) return;
    const now = this.#clock.now();
    this.#framesBefore = this.#loadAt(now);
    this.#since = now;
    this.#rate = rate;
  }

  /** Counts something beyond the steady load. */
  add(kind: TrafficKind, amount: number): void {
    this.#added ??= {};
    this.#added[kind] = (this.#added[kind] ?? 0) + amount;
  }

  /** What `add` has counted since the start, cleared or not. */
  added(kind: TrafficKind): number {
    return this.#added?.[kind] ?? 0;
  }

  /** The count since it was last cleared. */
  read(kind: TrafficKind, time: number = this.#clock.now()): number {
    return Math.max(0, this.#total(kind, time) - (this.#cleared?.[kind] ?? 0));
  }

  /** Every count since the start, cleared or not. */
  totals(): Readonly<Record<string, number>> {
    const now = this.#clock.now();
    const kinds = Object.keys({ ...perFrame, ...this.#added });
    return Object.fromEntries(kinds.map((kind) => [kind, this.#total(kind, now)]));
  }

  /** Starts every count again from 0. */
  clear(): void {
    this.#cleared = this.totals();
  }

  #loadAt(time: number): number {
    return this.#framesBefore + (this.#rate * Math.max(0, time - this.#since)) / 1000;
  }

  #total(kind: string, time: number): number {
    const share = perFrame[kind as keyof typeof perFrame] ?? 0;
    return Math.floor(Math.floor(this.#loadAt(time)) * share) + this.added(kind);
  }
}

/** One port, several, or a function for a list that changes. */
export type TrafficSource =
  { readonly meter: Meter } | readonly { readonly meter: Meter }[] | (() => readonly { readonly meter: Meter }[]);

/** A handler for a counter. */
export type CounterHandler = (request: AgentRequest) => number;

export function metersOf(source: TrafficSource): Meter[] {
  return (typeof source === "function" ? source() : [source].flat()).map(({ meter }) => meter);
}

export function sum<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

/** A counter: some kinds, summed over some ports. A PDU is read at one instant, so its totals equal their parts. */
export function count(source: TrafficSource, ...kinds: TrafficKind[]): CounterHandler {
  return ({ time }) => sum(metersOf(source), (meter) => sum(kinds, (kind) => meter.read(kind, time)));
}

/** Counters that divide the frames among them by whole weights, as by size or protocol. They add up exactly. */
export function countShares<Name extends string>(
  source: TrafficSource,
  weights: Readonly<Record<Name, number>>,
): Record<Name, CounterHandler> {
  const entries: [string, number][] = Object.entries(weights);
  const cycle = sum(entries, ([, weight]) => weight);
  // Frames are dealt out in a repeating cycle, so no counter ever falls, as it could with rounding.
  const handlers = entries.map(([name, weight], i): [string, CounterHandler] => {
    const start = sum(entries.slice(0, i), ([, earlier]) => earlier);
    const shareOf = (frames: number): number =>
      Math.floor(frames / cycle) * weight + Math.min(weight, Math.max(0, (frames % cycle) - start));
    return [name, ({ time }) => sum(metersOf(source), (meter) => shareOf(meter.read("frames", time)))];
  });
  return Object.fromEntries(handlers) as Record<Name, CounterHandler>;
}
