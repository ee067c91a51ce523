// What the two Cabletron devices share: trap numbers, the traps about a port, and small handlers.
import type { Varbind } from "@varbind/snmp-pdu";
import { action, type CardPort, type Cell, type DeviceContext, flag, type Port } from "../../model/index.js";

export const cabletron = "1.3.6.1.4.1.52";
export const macPrefix = "00:00:1d";

/** The modules give these numbers in comments. */
export const traps = {
  portSegmenting: 0x101,
  portUnsegmenting: 0x102,
  portLinkUp: 0x103,
  portLinkDown: 0x104,
  newSourceAddress: 0x105,
  sourceAddressTimeout: 0x106,
  boardRemoval: 0x107,
  boardInsertion: 0x108,
  activePortFailed: 0x109,
  redundantPortActivated: 0x10a,
  redundantPortTestFailed: 0x10b,
  boardAlarm: { traffic: 0x10f, errors: 0x110, collisions: 0x111 },
  portAlarm: { traffic: 0x112, errors: 0x113, collisions: 0x114 },
  portTypeChanged: 0x115,
  portSecurityViolation: 0x117,
  portViolationReset: 0x118,
};

/** The Ethernet side of a chassis, as the shared mechanisms see it. The modules differ in the traps' variables. */
export interface Segment {
  ports(): CardPort[];
  /** Sends a trap whose variables are a board, a port and `more`. */
  portTrap(number: number, port: CardPort, ...more: Varbind[]): void;
}

export function reportPortChanges(device: DeviceContext, { ports, portTrap }: Segment): void {
  device.watchEach(
    ports,
    (port) => port.linked,
    (port, linked) => portTrap(linked ? traps.portLinkUp : traps.portLinkDown, port),
  );
  device.watchEach(
    ports,
    (port) => port.partitioned,
    (port, partitioned) => portTrap(partitioned ? traps.portSegmenting : traps.portUnsegmenting, port),
  );
}

export function countEnabled(ports: readonly Port[]): number {
  return ports.filter((port) => port.enabled).length;
}

export function enableSwitch(holder: { enabled: boolean }): Cell<"enable" | "disable"> {
  return flag(holder, "enabled", "enable", "disable");
}

export function enableAll(ports: () => readonly Port[]): Cell<"noEnable" | "enable"> {
  return action("noEnable", "enable", () => {
    for (const port of ports()) port.enabled = true;
  });
}

/** The index of the tables whose instances are port.group, without its prefix. */
export function portIndex(port: CardPort): { PortId: number; PortGrpId: number } {
  return { PortId: port.number, PortGrpId: port.slot };
}

export function timeOfDay(value: string | Uint8Array): "wrongValue" | undefined {
  const text = typeof value === "string" ? value : new TextDecoder().decode(value);
  return /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/.test(text) ? undefined : "wrongValue";
}
