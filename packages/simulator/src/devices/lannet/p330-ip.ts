// A P330's IP interfaces, and what hangs on them: ipAddrTable, RIP and static routes.
import {
  type ColumnValues,
  createTable,
  type RowChange,
  type RowsHandler,
  rowStatus,
  type Verdict,
} from "@varbind/agent-kit";
import { crouteMib } from "@varbind/mib-defs/lannet";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import { type DeviceContext, flag, rowsOf, within } from "../../model/index.js";
import { distributed } from "./p330-distributed.js";
import { managementAddress, masterSlot } from "./p330-stack.js";
import { defaultVlan, type Vlans } from "./p330-vlans.js";

type InterfaceTable = typeof crouteMib.objects.ipInterfaceTable;
type RipTable = typeof crouteMib.objects.ripInterfaceTable;
type RouteTable = typeof crouteMib.objects.drStaticCidrTable;
type IpInterface = ColumnValues<InterfaceTable> & { ipInterfaceAddr: string };

export interface Ip {
  /** Whether an IP interface names that VLAN. */
  isOnVlan(alias: string | undefined): boolean;
}

const toBits = (address: string): number => address.split(".").reduce((bits, octet) => (bits << 8) | Number(octet), 0);
const isMulticast = (address: string): boolean => toBits(address) >>> 28 === 0xe;

function isNetMask(mask: string): boolean {
  const hostBits = ~toBits(mask);
  return (hostBits & (hostBits + 1)) === 0;
}

function reaches({ ipInterfaceAddr, ipInterfaceNetMask }: IpInterface, address: string): boolean {
  if (ipInterfaceNetMask === undefined) return false;
  return ((toBits(ipInterfaceAddr) ^ toBits(address)) & toBits(ipInterfaceNetMask)) === 0;
}

function validateInterface({ index, values }: RowChange<InterfaceTable>): Verdict {
  const { ipInterfaceNetMask = "0.0.0.0", ipInterfaceBroadcastAddr = 1, ipInterfaceNetbiosRebroadcast } = values;
  const isOneWay = ipInterfaceNetbiosRebroadcast === "inbound" || ipInterfaceNetbiosRebroadcast === "outbound";
  if (isMulticast(index.ipInterfaceAddr)) return "inconsistentValue";
  return isOneWay || !isNetMask(ipInterfaceNetMask) ? "wrongValue" : within(0, 1)(ipInterfaceBroadcastAddr);
}

function validateRoute({ index }: RowChange<RouteTable>): Verdict {
  const hasHostBits = (toBits(index.drStaticCidrDest) & ~toBits(index.drStaticCidrMask)) !== 0;
  if (index.drStaticCidrEntID !== masterSlot) return "noCreation";
  return hasHostBits || isMulticast(index.drStaticCidrDest) ? "inconsistentValue" : undefined;
}

/** A route's kind gives it a precedence, unless the manager sends one with it. */
function startPrecedence({ row, previous, values }: RowChange<RouteTable>): void {
  const { drStaticCidrCRPType: kind, drStaticCidrPrecedence: given } = values;
  if (kind === undefined || kind === previous.drStaticCidrCRPType || given !== undefined) return;
  row.drStaticCidrPrecedence = kind === "regularStatic" ? 250 : 0;
}

function serveStaticRoutes(device: DeviceContext, interfaces: () => IpInterface[]): void {
  const routes = createTable(crouteMib.objects.drStaticCidrTable);
  let known = interfaces();

  device.mib(crouteMib).implement({
    drStaticCidrTable: {
      rows: routes,
      policy: rowStatus({ required: [] }),
      defaults: ({ drStaticCidrNextHop }) => ({
        drStaticCidrType: drStaticCidrNextHop === "0.0.0.0" ? "local" : "remote",
        drStaticCidrCRPType: "regularStatic",
        drStaticCidrPrecedence: undefined,
        drStaticCidrName: "",
        drStaticOwner: "",
      }),
      validate: validateRoute,
      set: startPrecedence,
    },
  });
  device.onChange(() => {
    const before = known;
    known = interfaces();
    const deleted = before.filter((each) => !known.includes(each));
    for (const route of routes) {
      const leadsToNextHop = (each: IpInterface): boolean => reaches(each, route.drStaticCidrNextHop);
      if (deleted.some(leadsToNextHop) && !known.some(leadsToNextHop)) routes.delete(route);
      route.drStaticCidrOperStatus = route.drStaticCidrStatus === "active" ? "up" : "down";
    }
  });
}

const newRipInterface = (ripInterfaceAddr: string): ColumnValues<RipTable> & { ripInterfaceAddr: string } => ({
  ripInterfaceAddr,
  ripInterfaceState: "active",
  ripInterfaceSendMode: "all",
  ripInterfaceVersion: "rip1",
});

function serveRip(device: DeviceContext, interfaces: () => IpInterface[]): void {
  const rip = device.saved("rip", { isEnabled: true });
  const rows = createTable(crouteMib.objects.ripInterfaceTable, [newRipInterface(managementAddress)]);

  // This listener comes before the table's own, which gives a new row the rest of its columns.
  device.onChange(() => {
    const statuses = new Map(interfaces().map((each) => [each.ipInterfaceAddr, each.ipInterfaceStatus]));
    for (const row of rows) if (!statuses.has(row.ripInterfaceAddr)) rows.delete(row);
    for (const [ripInterfaceAddr, status] of statuses) {
      const row = rows.get({ ripInterfaceAddr }) ?? rows.insert(newRipInterface(ripInterfaceAddr));
      row.ripInterfaceState = rip.isEnabled && status === "active" ? "active" : "inactive";
    }
  });
  device.mib(crouteMib).implement({
    ripGlobalsRIPEnable: flag(rip, "isEnabled", "enable", "disable"),
    ripInterfaceTable: rows,
  });
}

export function serveIp(device: DeviceContext, vlans: Vlans): Ip {
  const { objects } = crouteMib;
  const table = createTable(objects.ipInterfaceTable, [
    {
      ipInterfaceAddr: managementAddress,
      ipInterfaceNetMask: "255.255.255.0",
      ipInterfaceLowerIfAlias: defaultVlan,
      ipInterfaceMainRouterAddr: "0.0.0.0",
      ipInterfaceName: "management",
      ipInterfaceStatus: "active",
    },
  ]);
  const interfaces = (): IpInterface[] => [...table];
  const ipInterfaceTable: RowsHandler<InterfaceTable> = {
    rows: table,
    defaults: {
      ipInterfaceNetMask: undefined,
      ipInterfaceLowerIfAlias: undefined,
      ipInterfaceMainRouterAddr: "0.0.0.0",
      ipInterfaceName: "",
    },
    validate: validateInterface,
  };

  device.mib(crouteMib).implement({
    ipInterfaceTable,
    drIpInterfaceTable: distributed(objects.drIpInterfaceTable, ipInterfaceTable),
  });
  device.mib(rfc1213Mib).implement({
    ipAddrTable: rowsOf(
      () => interfaces().filter(({ ipInterfaceStatus }) => ipInterfaceStatus === "active"),
      (each) => ({
        ipAdEntAddr: each.ipInterfaceAddr,
        // An interface may name a VLAN that has yet to be made.
        ipAdEntIfIndex: vlans.indexOf(each.ipInterfaceLowerIfAlias) ?? 0,
        ipAdEntNetMask: each.ipInterfaceNetMask,
        ipAdEntBcastAddr: each.ipInterfaceBroadcastAddr,
        ipAdEntReasmMaxSize: 65535,
      }),
    ),
  });
  serveRip(device, interfaces);
  serveStaticRoutes(device, interfaces);
  return { isOnVlan: (alias) => !!alias && interfaces().some((each) => each.ipInterfaceLowerIfAlias === alias) };
}
