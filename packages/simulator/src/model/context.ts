// What a model's `boot` function is given.
import type { Agent, Notification, SetOutcome, SetRequest, Verdict } from "@varbind/agent-kit";
import type { MibModule } from "@varbind/mib-defs";
import type { VarbindInput } from "@varbind/snmp-pdu";
import type { DeviceOptions } from "./device.js";
import type { DeviceMib } from "./mib.js";
import type { TrapDestination } from "./traps.js";

/** "warm" differs from "cold" in the trap that follows it. "factory" also forgets what was saved. */
export type RestartKind = "cold" | "warm" | "factory";

/**
 * A device from one start to the next. A restart drops every object, timer and listener added here and calls `boot`
 * again, so a model's own variables are volatile. Handlers only store; what follows from a change is in `watch`.
 */
export interface DeviceContext {
  readonly agent: Agent;
  readonly options: DeviceOptions;
  /** Why it last restarted. Absent at the first start. */
  readonly restarted: RestartKind | undefined;
  /** The clock's time. */
  now(): number;
  /** A whole number from 0 to below `limit`, decided by the seed and the key. */
  random(key: string, limit: number): number;
  /** The device's `n`th MAC address, after a vendor's prefix such as "00:00:1d". */
  macAddress(prefix: string, n: number): Uint8Array;

  /** A module's objects on this device. */
  mib<M extends MibModule>(module: M): DeviceMib<M>;
  /** Plain data that outlasts a restart and goes to the state store. Change it in place. One key is one object. */
  saved<T extends object>(key: string, factory: T): T;
  /** Facts of the world, such as which cards are fitted. They outlast every restart, and are not stored. */
  physical<T extends object>(key: string, initial: T): T;
  /** Restarts once the SET, event or timer that asked for it is over. Default "cold". */
  restart(kind?: RestartKind): void;

  /** Calls back after the start and after each SET, event and timer. If it returns true, all such calls are repeated. */
  onChange(listener: () => unknown): void;
  /** Calls back when `read` gives another value than before, whatever changed it. */
  watch<V>(read: () => V, listener: (value: V, previous: V) => void): void;
  /** Like `watch`, for each of a changing list of objects. An object's first value is no change. */
  watchEach<T extends object, V>(
    items: () => Iterable<T>,
    read: (item: T) => V,
    listener: (item: T, value: V, previous: V) => void,
  ): void;
  /** Calls back once after `delay` milliseconds. Returns a function that cancels the call. */
  after(delay: number, callback: () => void): () => void;
  /** Calls back every `period()` milliseconds. While that is 0 no timer runs. */
  every(period: () => number, callback: () => void): void;

  /** Judges every SET as a whole. */
  validate(validator: (request: SetRequest) => Verdict): void;
  /** Calls back when a SET has ended, applied or not. */
  onSet(listener: (outcome: SetOutcome) => void): void;

  /** Raises an enterprise's trap by its number, for one that no TRAP-TYPE defines. It also goes to those in `alsoTo`. */
  trap(
    enterprise: string,
    number: number,
    varbinds?: readonly VarbindInput[],
    alsoTo?: readonly TrapDestination[],
  ): void;
  /** Adds the device's own destination table, which is asked once for each trap. */
  sendTrapsTo(destinations: (trap: Notification) => Iterable<TrapDestination>): void;
  /** Keeps the traps for which `passes` is false from every destination and start-up target. */
  filterTraps(passes: (trap: Notification) => boolean): void;
}
