import type { Chassis } from "./chassis.js";
import { type DeviceEvent, defineEvent, type EventParameters } from "./events.js";
import type { Port } from "./port.js";

/** What `chassisEvents` needs `boot` to return. */
export interface HasChassis {
  readonly chassis: Pick<Chassis, "port" | "insert" | "remove">;
}

const place = { slot: "number", port: "number" } as const;
const errorKinds = ["crc", "alignment", "runts", "giants", "collisions", "lateCollisions"] as const;
const smallestFrame = 64;

type PortEvent<More extends EventParameters = typeof place> = DeviceEvent<HasChassis, typeof place & More>;

/** The events of `chassisEvents`. */
export type ChassisEvents = {
  readonly linkDown: PortEvent;
  readonly linkUp: PortEvent;
  readonly partition: PortEvent;
  readonly reconnect: PortEvent;
  readonly traffic: PortEvent<{ frames: "number"; "octets?": "number" }>;
  readonly errors: PortEvent<{ count: "number"; "kind?": typeof errorKinds }>;
  readonly load: PortEvent<{ rate: "number" }>;
  readonly insertCard: DeviceEvent<HasChassis, { slot: "number"; "type?": "text" }>;
  readonly removeCard: DeviceEvent<HasChassis, { slot: "number" }>;
};

function portEvent(summary: string, change: (port: Port) => unknown): PortEvent {
  return defineEvent(summary, place, ({ chassis }: HasChassis, { slot, port }) => change(chassis.port(slot, port)));
}

function partition(port: Port): void {
  if (!port.partitioned) port.meter.add("partitions", 1);
  port.partitioned = true;
}

/** Link, partition, traffic, error and card events, for a model whose `boot` returns a `chassis`. */
export function chassisEvents(): ChassisEvents {
  return {
    linkDown: portEvent("A port loses its link.", (port) => Object.assign(port, { linked: false })),
    linkUp: portEvent("A port's link comes back.", (port) => Object.assign(port, { linked: true })),
    partition: portEvent("A port is cut off after too many collisions.", partition),
    reconnect: portEvent("A partitioned port recovers.", (port) => Object.assign(port, { partitioned: false })),
    traffic: defineEvent(
      "Good frames arrive on a port that is up, 64 octets each unless a total is given.",
      { ...place, frames: "number", "octets?": "number" },
      ({ chassis }: HasChassis, { slot, port, frames, octets = frames * smallestFrame }) => {
        const { isUp, meter } = chassis.port(slot, port);
        if (!isUp) return;
        meter.add("frames", frames);
        meter.add("octets", octets);
      },
    ),
    errors: defineEvent(
      "Errors arrive on a port that is up: CRC errors, unless a kind is given.",
      { ...place, count: "number", "kind?": errorKinds },
      ({ chassis }: HasChassis, { slot, port, count, kind = "crc" }) => {
        const { isUp, meter } = chassis.port(slot, port);
        if (isUp) meter.add(kind, count);
      },
    ),
    load: defineEvent(
      "A port's steady load changes, in frames a second.",
      { ...place, rate: "number" },
      ({ chassis }: HasChassis, { slot, port, rate }) => Object.assign(chassis.port(slot, port), { load: rate }),
    ),
    insertCard: defineEvent(
      "A card goes into an empty slot.",
      { slot: "number", "type?": "text" },
      ({ chassis }: HasChassis, { slot, type }) => chassis.insert(slot, type),
    ),
    removeCard: defineEvent("A card is pulled out.", { slot: "number" }, ({ chassis }: HasChassis, { slot }) =>
      chassis.remove(slot),
    ),
  };
}
