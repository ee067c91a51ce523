// The MSH's counters, which have one pattern for a port, a card and a repeater.
import type { AgentRequest } from "@varbind/agent-kit";
import { lbmshMib } from "@varbind/mib-defs/3com";
import {
  action,
  type CardPort,
  type CounterHandler,
  command,
  count,
  countShares,
  type DeviceContext,
  rowsOf,
} from "../../model/index.js";
import type { Rack } from "./msh-rack.js";

type Ports = readonly CardPort[];
type ErrorCounter =
  | "FCSErrors"
  | "AlignmentErrors"
  | "FrameTooLongs"
  | "ShortEvents"
  | "Runts"
  | "LateEvents"
  | "VeryLongEvents"
  | "DataRateMismatches"
  | "AutoPartitions"
  | "TotalErrors";
type Cast = "Unicast" | "Multicast" | "Broadcast";
type TrafficCounter = `${"Readable" | Cast}${"Frames" | "Octets"}` | `Bound${0 | 1 | 2 | 3 | 4 | 5}`;

/** The size of every multicast and broadcast frame. */
const smallestFrame = 64;
const octetsPerSecond = 10_000_000 / 8;

/** The repeater MIB's total leaves out runts and collisions, which a healthy network has. */
export function errorCounters(ports: Ports): Record<ErrorCounter, CounterHandler> {
  return {
    FCSErrors: count(ports, "crc"),
    AlignmentErrors: count(ports, "alignment"),
    FrameTooLongs: count(ports, "giants"),
    ShortEvents: () => 0,
    Runts: count(ports, "runts"),
    LateEvents: count(ports, "lateCollisions"),
    VeryLongEvents: count(ports, "jabbers"),
    DataRateMismatches: () => 0,
    AutoPartitions: count(ports, "partitions"),
    TotalErrors: count(ports, "crc", "alignment", "giants", "lateCollisions", "jabbers"),
  };
}

function counters(ports: Ports): Record<TrafficCounter | ErrorCounter, CounterHandler> {
  const frames = countShares(ports, { UnicastFrames: 47, MulticastFrames: 2, BroadcastFrames: 1 });
  const ReadableOctets = count(ports, "octets");
  const MulticastOctets: CounterHandler = (request) => smallestFrame * frames.MulticastFrames(request);
  const BroadcastOctets: CounterHandler = (request) => smallestFrame * frames.BroadcastFrames(request);
  return {
    ReadableFrames: count(ports, "frames"),
    ...frames,
    ReadableOctets,
    UnicastOctets: (request) =>
      Math.max(0, ReadableOctets(request) - MulticastOctets(request) - BroadcastOctets(request)),
    MulticastOctets,
    BroadcastOctets,
    ...errorCounters(ports),
    ...countShares(ports, { Bound0: 6, Bound1: 5, Bound2: 2, Bound3: 2, Bound4: 2, Bound5: 3 }),
  };
}

/** The mean of a counter for each frame, since the counters were cleared. */
function perFrame(port: CardPort, counter: CounterHandler, request: AgentRequest): number {
  return counter(request) / Math.max(1, port.meter.read("frames", request.time));
}

function bandwidthUsed(port: CardPort, request: AgentRequest): number {
  const octets = port.meter.rate * perFrame(port, count(port, "octets"), request);
  return Math.min(100, Math.round((100 * octets) / octetsPerSecond));
}

function clear(ports: Ports): void {
  for (const { meter } of ports) meter.clear();
}

export function serveCounters(device: DeviceContext, rack: Rack): void {
  const mib = device.mib(lbmshMib);
  mib.implement({
    mrmMonitorRepTable: rowsOf(
      () => new Set(rack.repeaterCards().map(rack.serviceOf)),
      (service) => {
        const ports = rack.repeaterCards(service).flatMap((card) => card.ports);
        return {
          mrmMonRepServiceId: service,
          ...mib.prefixed("mrmMonRep", counters(ports)),
          mrmMonRepTxCollisions: count(ports, "collisions"),
          mrmMonRepAction: command("clearCounters", () => clear(ports)),
        };
      },
    ),
    mrmMonitorCardTable: rowsOf(rack.repeaterCards, (card) => ({
      mrmMonCardServiceId: rack.serviceOf(card),
      mrmMonCardIndex: card.slot,
      ...mib.prefixed("mrmMonCard", counters(card.ports)),
      mrmMonCardClearCounters: action("noChangeCounters", "clearCounters", () => clear(card.ports)),
    })),
    mrmMonitorPortTable: rowsOf(rack.chassis.ports, (port) => ({
      mrmMonPortServiceId: rack.serviceOf(port.card),
      mrmMonPortCardIndex: port.slot,
      mrmMonPortIndex: port.number,
      ...mib.prefixed("mrmMonPort", counters([port])),
      mrmMonPortCollisions: count(port, "collisions"),
      mrmMonPortBandwidthUsed: (request) => bandwidthUsed(port, request),
      mrmMonPortErrorsPer10000Packets: (request) =>
        Math.round(10_000 * perFrame(port, errorCounters([port]).TotalErrors, request)),
      mrmMonPortClearCounters: action("noChangeCounters", "clearCounters", () => clear([port])),
      mrmMonPortLastAddress: port.lastSource,
      mrmMonPortAddressChanges: count(port, "sourceChanges"),
    })),
    trafficLevel: 0,
    errorFrames: 0,
  });
}
