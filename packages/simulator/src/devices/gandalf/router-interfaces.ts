// The router's physical ports, and the logical destinations that are reached through them.
import { createTable } from "@varbind/agent-kit";
import { gandalfRouterMib } from "@varbind/mib-defs/gandalf";
import {
  count,
  createPorts,
  type DeviceContext,
  type NetworkInterface,
  type Port,
  rowsOf,
  serveInterfaces,
  within,
} from "../../model/index.js";
import { macPrefix } from "./common.js";
import { type Calls, defaultPool, serveCalls } from "./router-calls.js";
import { policy } from "./router-common.js";

export interface Interfaces {
  /** The LAN port, then the two WAN ports. A port's number is its ifIndex. */
  readonly ports: readonly Port[];
  readonly calls: Calls;
  /** The port, physical or logical, of an interface. */
  find(ifIndex: number): Port | undefined;
}

/** A network at the far end of a call. Its port is linked while a call is connected. */
interface Remote {
  readonly ifIndex: number;
  readonly name: string;
  readonly port: Port;
}

const nameOf = ({ number }: Port): string => (number === 1 ? "LAN" : `WAN ${number - 1}`);

function servePhysicalPorts(device: DeviceContext, { ports, calls }: Interfaces): void {
  const mib = device.mib(gandalfRouterMib);
  const wans = ports.slice(1);
  mib.implement({
    grPhysNameTable: rowsOf(ports, (port) => ({ ifIndex: port.number, grPhysPortName: nameOf(port) })),
    grPhysPortTable: rowsOf(wans, ({ number }) => ({
      ifIndex: number,
      grPhysPortWanType: "v25bis",
      grPhysPortSignalling: "v35",
      grPhysPortSpeed: { value: 64_000, validate: within(0) },
      grPhysPortCallType: "both",
      grPhysPortHoldOff: 0,
      grPhysPortPool: defaultPool,
    })),
    grPhysWanStatsTable: rowsOf(wans, (port) => ({
      ifIndex: port.number,
      ...mib.prefixed("grPhysWanSt", {
        RxCrcErrs: count(port, "crc"),
        LogicalIfIndex: Uint8Array.from(calls.usersOf(port)),
        InCalls: 0,
        InFails: 0,
        InSecurityFails: 0,
        OutCalls: count(port, "calls", "failedCalls"),
        OutFails: count(port, "failedCalls"),
        OutSecurityFails: 0,
      }),
    })),
    grPppLinkStatusTable: rowsOf(wans, (port) => ({
      ifIndex: port.number,
      grPppLinkStatusMultilink: calls.usersOf(port).some((user) => calls.linesOf(user).length > 1)
        ? "enabled"
        : "disabled",
      grPppLinkStatusLapB: "disabled",
    })),
  });
}

/** Serves the tables that define destinations, and returns the remote ones that are active. */
function serveDestinations(device: DeviceContext): () => Remote[] {
  const always = { grLogicalTimeEnabled: "disabled", grLogicalTimeWindow: new Uint8Array(21).fill(0xff) } as const;
  const wanDefaults = {
    grLogWanCmprsn: "disabled",
    grLogWanThshldOvrflw: "disabled",
    grLogWanThshld: 80,
    grLogWanConnTimer: 30,
    grLogWanDiscTimer: 60,
    grLogWanSpoofing: "enabled",
  } as const;
  const destinations = createTable(gandalfRouterMib.objects.grLogicalTable);
  const active = { ...always, grLogicalStatus: "active" } as const;
  destinations.insert({ ifIndex: 1, grLogicalDestName: "Local", grLogicalType: "local", ...active });
  destinations.insert({ ifIndex: 4, grLogicalDestName: "Remote", grLogicalType: "remote", ...active });
  device.mib(gandalfRouterMib).implement({
    grLogicalTable: {
      rows: destinations,
      policy,
      defaults: ({ ifIndex }) => ({
        ...always,
        grLogicalDestName: undefined,
        grLogicalType: ifIndex === 1 ? "local" : "remote",
      }),
      validate({ index: { ifIndex }, values: { grLogicalType } }) {
        // 2 and 3 are the WAN ports, and other objects hold an ifIndex in one octet.
        if (ifIndex !== 1 && within(4, 255)(ifIndex)) return "noCreation";
        const fits = grLogicalType === undefined || (grLogicalType === "local") === (ifIndex === 1);
        return fits ? undefined : { status: "inconsistentValue", object: "grLogicalType" };
      },
    },
    grLogWanTable: { rows: [{ ifIndex: 4, ...wanDefaults, grLogWanStatus: "active" }], policy, defaults: wanDefaults },
  });

  const ports: Record<number, Port> = {};
  return () =>
    [...destinations]
      .filter((row) => row.grLogicalStatus === "active" && row.grLogicalType === "remote")
      .map(({ ifIndex, grLogicalDestName: name = "" }) => {
        ports[ifIndex] ??= createPorts(device, `destination ${ifIndex}`, 1)[0];
        return { ifIndex, name, port: ports[ifIndex] };
      });
}

function serveLogicalPorts(device: DeviceContext, { ports: [lan], calls }: Interfaces, remotes: () => Remote[]): void {
  const mib = device.mib(gandalfRouterMib);
  const bridgePorts = (): Omit<Remote, "name">[] => [{ ifIndex: 1, port: lan }, ...remotes()];
  device.onChange(() => {
    for (const { ifIndex, port } of remotes()) {
      port.linked = calls.linesOf(ifIndex).length > 0;
      port.update();
    }
  });
  mib.implement({
    grLogWanStatsTable: rowsOf(remotes, ({ ifIndex, port }) => ({
      ifIndex,
      ...mib.prefixed("grLogWanSt", {
        InUse: Uint8Array.from(calls.linesOf(ifIndex), (line) => line.number),
        UncmpsdRxOctets: count(port, "octets"),
        CmpsdRxOctets: count(port, "octets"),
        UncmpsdTxOctets: count(port, "sentOctets"),
        CmpsdTxOctets: count(port, "sentOctets"),
        Connects: count(port, "calls", "failedCalls"),
        ConnectFails: count(port, "failedCalls"),
      }),
    })),
    grPppIpxTable: rowsOf(remotes, ({ ifIndex, port }) => ({
      ifIndex,
      grPppIpxAdminStatus: "open",
      grPppIpxOperStatus: () =>
        port.isUp && mib.get("grPppIpxAdminStatus", ifIndex) === "open" ? "opened" : "not-opened",
    })),
    grBridgePortTable: rowsOf(bridgePorts, ({ ifIndex }) => ({
      ifIndex,
      grBrPortStpBpduFilter: "forward",
      grBrPortAllowedToGoDef: Uint8Array.of(0xff),
    })),
    grBridgePortStatsTable: rowsOf(bridgePorts, ({ ifIndex, port }) => ({
      ifIndex,
      grBrPortStRxOctets: count(port, "octets"),
      grBrPortStTxOctets: count(port, "sentOctets"),
      grBrPortStRxFilteredPkts: 0,
      grBrPortStTxFilteredPkts: 0,
    })),
  });
}

export function createInterfaces(device: DeviceContext): Interfaces {
  const ports = createPorts(device, "physical", 3);
  const [lan, ...wans] = ports;
  const remotes = serveDestinations(device);
  const remoteAt = (ifIndex: number): Port | undefined => remotes().find((remote) => remote.ifIndex === ifIndex)?.port;
  const interfaces: Interfaces = {
    ports,
    calls: serveCalls(device, wans, remoteAt),
    find: (ifIndex) => ports[ifIndex - 1] ?? remoteAt(ifIndex),
  };
  const speedOf = (line: Port): number => device.mib(gandalfRouterMib).get("grPhysPortSpeed", line.number);
  servePhysicalPorts(device, interfaces);
  serveLogicalPorts(device, interfaces, remotes);
  serveInterfaces(device, (): NetworkInterface[] => [
    { description: nameOf(lan), address: device.macAddress(macPrefix, 0), port: lan },
    ...wans.map((port) => ({
      description: nameOf(port),
      type: "propPointToPointSerial" as const,
      speed: speedOf(port),
      port,
    })),
    ...remotes().map(({ ifIndex, name, port }) => ({
      index: ifIndex,
      description: name,
      type: "ppp" as const,
      speed: interfaces.calls.linesOf(ifIndex).reduce((total, line) => total + speedOf(line), 0),
      port,
    })),
  ]);
  return interfaces;
}
