// The management card's IP stack, which takes its addresses from the setup group at each boot.
import { type ColumnValues, createOnWrite } from "@varbind/agent-kit";
import { lbmshMib } from "@varbind/mib-defs/3com";
import { type DeviceContext, rowsOf } from "../../model/index.js";
import { noAddress, refuseIf, serveAddress } from "./common.js";

const maxEntries = 32;
const unusedMetric = -1;

const newRoute: ColumnValues<typeof lbmshMib.objects.ipRouteTable> = {
  ipRouteIfIndex: 1,
  ipRouteMetric1: 1,
  ipRouteMetric2: unusedMetric,
  ipRouteMetric3: unusedMetric,
  ipRouteMetric4: unusedMetric,
  ipRouteMetric5: unusedMetric,
  ipRouteNextHop: noAddress,
  ipRouteType: "indirect",
  ipRouteProto: "netmgmt",
  ipRouteAge: 0,
  ipRouteMask: "255.255.255.255",
  ipRouteInfo: "0.0",
};

/** Returns the address that it booted with. */
export function serveIp(device: DeviceContext): string {
  const mib = device.mib(lbmshMib);
  mib.implement({
    setIpIfTable: rowsOf([1], (index) => ({
      setIpIfIndex: index,
      setIpIfAddr: "192.0.2.1",
      setIpIfMask: "255.255.255.0",
    })),
    setIpIfRouter: "192.0.2.254",
  });
  const address = mib.get("setIpIfAddr", 1);
  const ipRouteNextHop = mib.get("setIpIfRouter");
  serveAddress(device, address, mib.get("setIpIfMask", 1));
  mib.implement({
    ipForwarding: { value: "not-forwarding", validate: (value) => refuseIf(value === "forwarding") },
    ipDefaultTTL: 64,
    ipForwDatagrams: 0,
    ipReasmTimeout: 60,
    ipRouteTable: {
      rows: [{ ...newRoute, ipRouteDest: noAddress, ipRouteMask: noAddress, ipRouteNextHop, ipRouteProto: "local" }],
      maxRows: maxEntries,
      policy: createOnWrite({ column: "ipRouteType", deleteOn: "invalid" }),
      defaults: newRoute,
      persist: false,
    },
    ipNetToMediaTable: {
      rows: [],
      maxRows: maxEntries,
      policy: createOnWrite({ column: "ipNetToMediaType", deleteOn: "invalid" }),
      defaults: { ipNetToMediaPhysAddress: new Uint8Array(6), ipNetToMediaType: "static" },
      persist: false,
    },
    tcpRtoAlgorithm: "vanj",
    tcpRtoMin: 1000,
    tcpRtoMax: 64_000,
    tcpMaxConn: 4,
    tcpCurrEstab: 0,
    tcpConnTable: rowsOf([23], (port) => ({
      tcpConnLocalAddress: noAddress,
      tcpConnLocalPort: port,
      tcpConnRemAddress: noAddress,
      tcpConnRemPort: 0,
      tcpConnState: () => "listen",
    })),
    udpTable: rowsOf([161], (port) => ({ udpLocalAddress: noAddress, udpLocalPort: port })),
  });
  return address;
}
