import type { DeviceContext } from "./context.js";

interface Repetition<T> {
  items(): Iterable<T>;
  /** In milliseconds, or 0 for an item that is switched off. */
  period(item: T): number;
  /** Called when an item is switched on or its period changes. Returns what to do at the end of each period. */
  start(item: T): () => void;
}

/** Keeps a timer for each item that has a period and for no other, so an idle device costs nothing. */
export function repeatEach<T>(device: DeviceContext, { items, period, start }: Repetition<T>): void {
  const timers = new Map<T, { readonly period: number; cancel(): void }>();

  function schedule(item: T, delay: number, tick: () => void): void {
    const cancel = device.after(delay, () => {
      schedule(item, delay, tick);
      tick();
    });
    timers.set(item, { period: delay, cancel });
  }

  device.onChange(() => {
    const wanted = new Map(Array.from(items(), (item) => [item, period(item)]));
    for (const [item, timer] of timers) {
      if (wanted.get(item) === timer.period) continue;
      timer.cancel();
      timers.delete(item);
    }
    for (const [item, delay] of wanted) if (delay > 0 && !timers.has(item)) schedule(item, delay, start(item));
  });
}
