// The settings of bridging, IP and IPX, and the statistics rows that follow virtual interfaces.
import { createTable, type Refusal } from "@varbind/agent-kit";
import { parseIpAddress } from "@varbind/mib-defs";
import { gandalfRouterMib } from "@varbind/mib-defs/gandalf";
import { count, type DeviceContext, rowsOf } from "../../model/index.js";
import { policy } from "./router-common.js";
import type { Interfaces } from "./router-interfaces.js";

/** A network address on an interface. */
interface Virtual {
  readonly protocol: "ip" | "ipx";
  readonly address: Uint8Array | string;
  readonly ifIndex: number;
}

const anyAddress = "0.0.0.0";

function checkInterface(interfaces: Interfaces, object: string, ifIndex: number | undefined): Refusal | undefined {
  return ifIndex === undefined || interfaces.find(ifIndex) ? undefined : { status: "inconsistentValue", object };
}

function serveBridging(device: DeviceContext): void {
  device.mib(gandalfRouterMib).implement({
    grBrMaxTransitDelay: 100,
    grBrFilterTestPackets: "forward",
    grProtFilterType: "filter",
    grProtFilterTable: { rows: [], policy },
    grProtPriorityTable: { rows: [], policy, defaults: { grProtPriorityLevel: "medium" } },
  });
}

function serveIp(device: DeviceContext, interfaces: Interfaces): () => Virtual[] {
  const virtuals = createTable(gandalfRouterMib.objects.grIpVirtualTable);
  device.mib(gandalfRouterMib).implement({
    grIpArpCacheAge: 600,
    grIpTrustedGatewayEnable: "disabled",
    grIpTrustedGatewayTable: { rows: [], policy, defaults: { grIpGatewayName: undefined } },
    grIpAccessRestrictEnable: "disabled",
    grIpAccessRestrictTable: {
      rows: [],
      policy,
      defaults: {
        grIpAccName: undefined,
        grIpAccType: "filter",
        grIpAccSrcNet: anyAddress,
        grIpAccSrcMask: anyAddress,
        grIpAccDstNet: anyAddress,
        grIpAccDstMask: anyAddress,
        grIpAccProtocolFrom: 0,
        grIpAccProtocolTo: 255,
        grIpAccPortFrom: 0,
        grIpAccPortTo: 65535,
      },
    },
    grIpLogicalTable: {
      rows: [],
      policy,
      defaults: { grIpLAccessDef: "forward", grIpLRestrictions: "", grIpLTransport: "ipcp" },
    },
    grIpVirtualTable: {
      rows: virtuals,
      policy,
      defaults: {
        grIpVNetMask: undefined,
        grIpVNetEncap: "ether2",
        grIpVBcastAddr: "allOnes",
        grIpVRipMetric: 1,
        grIpVIfIndex: undefined,
      },
      validate: ({ values }) => checkInterface(interfaces, "grIpVIfIndex", values.grIpVIfIndex),
    },
    grIpVRipTable: rowsOf(virtuals, ({ grIpVNetAddr }) => ({ grIpVNetAddr })),
  });
  return () =>
    Array.from(virtuals, (row) => ({
      protocol: "ip",
      address: parseIpAddress(row.grIpVNetAddr) ?? "",
      ifIndex: row.grIpVIfIndex ?? 0,
    }));
}

function serveIpx(device: DeviceContext, interfaces: Interfaces): () => Virtual[] {
  const virtuals = createTable(gandalfRouterMib.objects.grIpxVirtualTable);
  const [anyNetwork, anyNode] = [4, 6].map((length) => new Uint8Array(length));
  const interfaceOn = (grIpxVNetAddr: Uint8Array): number => virtuals.get({ grIpxVNetAddr })?.grIpxVIfIndex ?? 0;
  device.mib(gandalfRouterMib).implement({
    grIpxAccessRestrictEnable: "disabled",
    grIpxAccessRestrictTable: {
      rows: [],
      policy,
      defaults: {
        grIpxAccName: undefined,
        grIpxAccType: "filter",
        grIpxAccSrcNet: anyNetwork,
        grIpxAccSrcNode: anyNode,
        grIpxAccSrcSocketFrom: 0,
        grIpxAccSrcSocketTo: 65535,
        grIpxAccDstNet: anyNetwork,
        grIpxAccDstNode: anyNode,
        grIpxAccDstSocketFrom: 0,
        grIpxAccDstSocketTo: 65535,
      },
    },
    grIpxRouteTable: {
      rows: [],
      policy,
      defaults: ({ grIpxRouteNextHopNet }) => ({
        grIpxRouteHops: 1,
        grIpxRouteDelay: 1,
        grIpxRouteAge: 0,
        grIpxRouteIfIndex: () => interfaceOn(grIpxRouteNextHopNet),
      }),
      validate: ({ index }) => (index.grIpxRouteType === "static" ? undefined : "noCreation"),
    },
    grIpxServerTable: {
      rows: [],
      policy,
      defaults: {
        grIpxServerAge: 0,
        grIpxServerNet: undefined,
        grIpxServerNode: undefined,
        grIpxServerSocket: undefined,
      },
      validate: ({ index }) => (index.grIpxServerSapType === "static" ? undefined : "noCreation"),
    },
    grIpxLogicalTable: {
      rows: [],
      policy,
      defaults: { grIpxLAccessDef: "forward", grIpxLRestrictions: "", grIpxLTransport: "ipxcp" },
    },
    grIpxVirtualTable: {
      rows: virtuals,
      policy,
      defaults: {
        grIpxVNetEncap: "ether2",
        grIpxVRipMetric: 1,
        grIpxVRipTxPeriod: 60,
        grIpxVRipAgeTimer: 180,
        grIpxVSapTxPeriod: 60,
        grIpxVSapAgeTimer: 180,
        grIpxVIfIndex: undefined,
      },
      validate: ({ values }) => checkInterface(interfaces, "grIpxVIfIndex", values.grIpxVIfIndex),
    },
    grIpxVRipTable: rowsOf(virtuals, ({ grIpxVNetAddr }) => ({ grIpxVNetAddr })),
    grIpxVSapTable: rowsOf(virtuals, ({ grIpxVNetAddr }) => ({ grIpxVNetAddr })),
  });
  return () =>
    Array.from(virtuals, (row) => ({ protocol: "ipx", address: row.grIpxVNetAddr, ifIndex: row.grIpxVIfIndex ?? 0 }));
}

export function serveProtocols(device: DeviceContext, interfaces: Interfaces): void {
  const ip = serveIp(device, interfaces);
  const ipx = serveIpx(device, interfaces);
  serveBridging(device);
  device.mib(gandalfRouterMib).implement({
    grVirtualStatsTable: rowsOf(
      () => [...ip(), ...ipx()],
      ({ protocol, address, ifIndex }) => {
        const traffic = interfaces.find(ifIndex) ?? [];
        return {
          grVSProtocolType: protocol,
          grVSNetAddr: address,
          grVSIfIndex: ifIndex,
          grVSRxPkts: count(traffic, "frames"),
          grVSTxPkts: count(traffic, "sentFrames"),
          grVSRxOctets: count(traffic, "octets"),
          grVSTxOctets: count(traffic, "sentOctets"),
          grVSRxFilteredPkts: 0,
          grVSTxFilteredPkts: 0,
        };
      },
    ),
  });
}
