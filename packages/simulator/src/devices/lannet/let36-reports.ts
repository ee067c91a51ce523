// What the LET-36 tells its manager: the traffic on its Ethernet and its ring, and traps.
import { lannetMib } from "@varbind/mib-defs/lannet";
import {
  action,
  type Cell,
  count,
  type DeviceContext,
  field,
  flag,
  type Port,
  rowsOf,
  within,
} from "../../model/index.js";
import { lannet, resetCard, trapNumber } from "./common.js";
import { buses, type Cards, slots } from "./let36-cards.js";

/** The module promises these traps, and numbers none. */
export const traps = { relayTraffic: 1, ringTraffic: 2, softwareFault: 3 };

/** Traffic as 10 log10 of its percentage of the medium: 1 is about 1%, 10 is 10% and 20 is all of it. */
interface TrafficGauge {
  /** The ten readings of the last second. */
  readings(): Uint8Array;
  peak(): number;
  readonly threshold: Cell<number>;
  reset(): void;
}

interface Medium {
  readonly name: string;
  readonly bitsPerSecond: number;
  ports(): Port[];
  onThreshold(): void;
}

const lowest = 1;
const highest = 20;

function createGauge(device: DeviceContext, { name, bitsPerSecond, ports, onThreshold }: Medium): TrafficGauge {
  const setting = device.saved(`${name} traffic`, { threshold: 17 });
  /** The octets of the last second's events. */
  const bursts = new Set<{ readonly octets: number }>();
  let peak = lowest;

  function level(): number {
    const now = device.now();
    // Taken over a minute, so that whole frames do not make the steady load flicker.
    const steady = ports().map(({ meter }) => (meter.read("octets", now + 60_000) - meter.read("octets", now)) / 60);
    const octets = [...steady, ...Array.from(bursts, (burst) => burst.octets)].reduce((a, b) => a + b, 0);
    const percent = (100 * 8 * octets) / bitsPerSecond;
    return Math.min(highest, Math.max(lowest, Math.round(10 * Math.log10(percent))));
  }

  device.watchEach(
    ports,
    ({ meter }) => meter.added("octets"),
    (_port, added, before) => {
      const burst = { octets: added - before };
      bursts.add(burst);
      device.after(1000, () => bursts.delete(burst));
    },
  );
  device.onChange(() => {
    peak = Math.max(peak, level());
  });
  device.watch(
    () => level() > setting.threshold,
    (isOver) => isOver && onThreshold(),
  );
  return {
    readings: () => new Uint8Array(10).fill(level()),
    peak: () => peak,
    threshold: field(setting, "threshold", within(lowest, highest)),
    reset(): void {
      bursts.clear();
      peak = lowest;
    },
  };
}

export function serveTraffic(device: DeviceContext, { chassis, internalPorts }: Cards): void {
  const mib = device.mib(lannetMib);
  const measured = device.saved("measured bus", { bus: 1 });
  const relay = createGauge(device, {
    name: "relay",
    bitsPerSecond: 10_000_000,
    ports: () =>
      chassis
        .cards("ethernet")
        .filter((card) => internalPorts(card).some((p) => p.enabled && !p.standby && p.bus.get() === measured.bus))
        .flatMap((card) => card.ports),
    onThreshold: () => device.trap(lannet, traps.relayTraffic, [mib.varbind("standardRelayCurTraffic", 1)]),
  });
  const ring = createGauge(device, {
    name: "ring",
    bitsPerSecond: 16_000_000,
    ports: () => chassis.ports("token-ring"),
    onThreshold: () => device.trap(lannet, traps.ringTraffic, [mib.varbind("trRingCurTraffic", 1)]),
  });

  function resetRelay(): void {
    for (const card of chassis.cards("ethernet")) resetCard(card);
    relay.reset();
  }

  mib.implement({
    lntHubAgentPerfBusSelection: field(measured, "bus", within(1, buses)),
    standardRelayTable: rowsOf([relay], ({ readings, threshold, peak }) => ({
      standardRelayID: 1,
      standardRelayNumberOfGroups: slots,
      standardRelayTotalCollisions: count(chassis.ports("ethernet"), "collisions"),
      standardRelayReset: action("off", "on", resetRelay),
      standardRelayCurTraffic: readings,
      standardRelayTrafficTrsh: threshold,
      standardRelayPeakTraffic: peak,
    })),
    trRingTable: rowsOf([ring], ({ readings, threshold, peak }) => ({
      trRingIndex: 1,
      trRingCurTraffic: readings,
      trRingTrafficTrsh: threshold,
      trRingPeakTraffic: peak,
    })),
  });
}

export function serveManager(device: DeviceContext): void {
  const manager = device.saved("manager", { address: "0.0.0.0", wantsTraps: true, wantsTraffic: false });
  device.sendTrapsTo(() => [{ address: manager.address, community: "public" }]);
  device.filterTraps((trap) => (trapNumber(trap) === traps.relayTraffic ? manager.wantsTraffic : manager.wantsTraps));
  device.mib(lannetMib).implement({
    mgrTable: [
      {
        mgrIndex: 1,
        mgrIPaddr: field(manager, "address"),
        mgrTrapRepStat: flag(manager, "wantsTraps", "on", "off"),
        mgrContPerformanceRep: flag(manager, "wantsTraffic", "on", "off"),
        mgrMngmntState: "off",
      },
    ],
  });
}
