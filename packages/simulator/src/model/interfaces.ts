// The interfaces group of RFC 1213.
import type { Row } from "@varbind/agent-kit";
import type { ValueOf } from "@varbind/mib-defs";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import { flag } from "./cells.js";
import type { DeviceContext } from "./context.js";
import type { Port } from "./port.js";
import { count, countShares, type TrafficSource } from "./traffic.js";

type IfTable = typeof rfc1213Mib.objects.ifTable;

/** A row of ifTable. */
export interface NetworkInterface {
  /** By default, its place in the list. */
  readonly index?: number;
  readonly description: string;
  /** Default "ethernet-csmacd". */
  readonly type?: ValueOf<IfTable["columns"]["ifType"]["syntax"]>;
  /** In bits a second. Default 10,000,000. */
  readonly speed?: number;
  /** Default 1,500. */
  readonly mtu?: number;
  readonly address?: Uint8Array;
  /** Gives the interface its state. Without one it is always up. */
  readonly port?: Port;
  /** By default, that of its port. */
  readonly traffic?: TrafficSource;
}

const linkDown = "1.3.6.1.6.3.1.1.5.3";
const linkUp = "1.3.6.1.6.3.1.1.5.4";

const staysUp = (status: string): "wrongValue" | undefined => (status === "up" ? undefined : "wrongValue");

function rowOf(given: NetworkInterface, position: number): Row<IfTable> {
  const { port, traffic = port ?? [] } = given;
  return {
    ifIndex: given.index ?? position + 1,
    ifDescr: given.description,
    ifType: given.type ?? "ethernet-csmacd",
    ifMtu: given.mtu ?? 1500,
    ifSpeed: given.speed ?? 10_000_000,
    ifPhysAddress: given.address ?? "",
    ifAdminStatus: port ? flag(port, "enabled", "up", "down") : { value: "up", validate: staysUp },
    ifOperStatus: port?.isUp === false ? "down" : "up",
    ifLastChange: port?.lastChange ?? 0,
    ifInOctets: count(traffic, "octets"),
    ...countShares(traffic, { ifInUcastPkts: 47, ifInNUcastPkts: 3 }),
    ifInDiscards: 0,
    ifInErrors: count(traffic, "crc", "alignment", "runts", "giants"),
    ifInUnknownProtos: 0,
    ifOutOctets: count(traffic, "sentOctets"),
    ifOutUcastPkts: count(traffic, "sentFrames"),
    ifOutNUcastPkts: 0,
    ifOutDiscards: 0,
    ifOutErrors: count(traffic, "lateCollisions"),
    ifOutQLen: 0,
    ifSpecific: "0.0",
  };
}

/** Serves ifNumber and ifTable, and sends linkDown and linkUp for the interfaces that have a port. */
export function serveInterfaces(device: DeviceContext, interfaces: () => readonly NetworkInterface[]): void {
  const mib = device.mib(rfc1213Mib);
  mib.implement({ ifNumber: () => interfaces().length, ifTable: { rows: () => interfaces().map(rowOf) } });
  device.watchEach(
    () => interfaces().flatMap(({ port }) => port ?? []),
    (port) => port.isUp,
    (port, isUp) => {
      const position = interfaces().findIndex((each) => each.port === port);
      const varbinds = [mib.varbind("ifIndex", interfaces()[position].index ?? position + 1)];
      return device.agent.notify(isUp ? linkUp : linkDown, { varbinds });
    },
  );
}
