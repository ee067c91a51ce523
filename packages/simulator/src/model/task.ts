import type { DeviceContext } from "./context.js";

/** Something that takes a while, such as a self-test, a ping or a download. A restart abandons it. */
export interface Task {
  readonly isRunning: boolean;
  /** Starts it afresh. `finish` is called after `duration` milliseconds. */
  start(duration: number, finish?: () => void): void;
  cancel(): void;
}

/** Makes a task that is not running. It only waits: nothing is sent anywhere. */
export function createTask(device: DeviceContext): Task {
  let stopTimer: (() => void) | undefined;

  function cancel(): void {
    stopTimer?.();
    stopTimer = undefined;
  }

  return {
    get isRunning(): boolean {
      return stopTimer !== undefined;
    },
    start(duration: number, finish?: () => void): void {
      cancel();
      stopTimer = device.after(duration, () => {
        stopTimer = undefined;
        finish?.();
      });
    },
    cancel,
  };
}
