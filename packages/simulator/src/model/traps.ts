import type { Notification, NotificationTarget, Transport } from "@varbind/agent-kit";
import type { Boot } from "./boot.js";

/** A row of a device's own destination table. It is sent SNMPv1 traps, unless its address is 0.0.0.0. */
export interface TrapDestination {
  readonly address: string;
  /** By default, the device's `trapPort`. */
  readonly port?: number;
  readonly community: string | Uint8Array;
}

/** Where a device's traps go. */
export interface TrapOptions {
  /** Targets that get every trap, beside those in the device's own table. */
  readonly traps?: readonly NotificationTarget[];
  /** The UDP port of destinations whose table has no column for it. Default 162. */
  readonly trapPort?: number;
  /** Carries the traps; without one, none is sent. Many devices can share it, and closing a device leaves it open. */
  readonly transport?: Transport;
}

/** A sleeping row of a fixed table holds this address, and a datagram sent to it would reach the local host. */
const noAddress = "0.0.0.0";

export function targetsOf(boot: Boot, trap: Notification): NotificationTarget[] {
  const { traps = [], trapPort = 162 } = boot.options;
  if (!boot.trapFilters.every((passes) => passes(trap))) return [];
  const own = boot.destinationTables
    .flatMap((table) => [...table(trap)])
    .filter(({ address }) => address !== noAddress)
    .map(({ address, port = trapPort, community }): NotificationTarget => {
      const name = typeof community === "string" ? community : new TextDecoder().decode(community);
      return { host: address, port, version: "v1", community: name };
    });
  return [...traps, ...own];
}
