// The source address table, the port topology that follows from it, and the address lock.
import type { Varbind } from "@varbind/snmp-pdu";
import {
  type CardPort,
  type Chassis,
  createStations,
  type DeviceContext,
  type DeviceEvent,
  defineEvent,
  type Station,
  type Stations,
} from "../../model/index.js";
import { type Segment, traps } from "./common.js";

export interface SourceAddresses {
  readonly stations: Stations<CardPort>;
  readonly settings: { ageingMinutes: number; locked: boolean; sendsTraps: boolean };
  portSettings(port: CardPort): { forcedTrunk: boolean };
  /** A trunk leads to other repeaters, so the lock leaves it alone. */
  isTrunk(port: CardPort): boolean;
}

interface Variables {
  address(station: Station<CardPort>): Varbind;
  topology(port: CardPort): Varbind;
}

const maxOnStationPort = 2;

export function createSourceAddresses(
  device: DeviceContext,
  chassis: Chassis,
  segment: Segment,
  variables: Variables,
): SourceAddresses {
  const settings = device.saved("source addresses", { ageingMinutes: 60, locked: false, sendsTraps: true });
  const portSettings = (port: CardPort): { forcedTrunk: boolean } =>
    device.saved(`topology ${port.id}`, { forcedTrunk: false });
  const isTrunk = (port: CardPort): boolean =>
    portSettings(port).forcedTrunk || stations.on(port).length > maxOnStationPort;
  const violated = new Set<CardPort>();

  function report(number: number, station: Station<CardPort>): void {
    segment.portTrap(number, station.port, variables.address(station));
  }

  const stations: Stations<CardPort> = createStations(device, {
    // A locked table must not forget the stations that it is locked to.
    ageing: () => (settings.locked ? 0 : settings.ageingMinutes * 60_000),
    admit(station): boolean {
      if (!settings.locked || isTrunk(station.port)) return true;
      station.port.enabled = false;
      violated.add(station.port);
      report(traps.portSecurityViolation, station);
      return false;
    },
    onLearn: (station) => settings.sendsTraps && report(traps.newSourceAddress, station),
    onAge: (station) => settings.sendsTraps && report(traps.sourceAddressTimeout, station),
  });

  chassis.onRemove((card) => stations.forget(({ port }) => port.card === card));
  device.watchEach(segment.ports, isTrunk, (port) =>
    segment.portTrap(traps.portTypeChanged, port, variables.topology(port)),
  );
  device.watchEach(
    segment.ports,
    (port) => port.enabled,
    (port, enabled) => enabled && violated.delete(port) && segment.portTrap(traps.portViolationReset, port),
  );
  return { stations, settings, portSettings, isTrunk };
}

export interface HearsStations {
  readonly chassis: Chassis;
  readonly addresses: SourceAddresses;
}

export const stationEvent: DeviceEvent<HearsStations, { slot: "number"; port: "number"; address: "mac" }> = defineEvent(
  "A station sends a frame on an Ethernet port.",
  { slot: "number", port: "number", address: "mac" },
  ({ chassis, addresses }: HearsStations, { slot, port, address }) =>
    addresses.stations.see(address, chassis.port(slot, port, "ethernet")),
);
