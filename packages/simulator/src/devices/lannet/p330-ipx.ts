// A P330's IPX circuits, and the static routes, services and filters that managers give it.
import { createTable } from "@varbind/agent-kit";
import { crouteMib } from "@varbind/mib-defs/lannet";
import type { DeviceContext } from "../../model/index.js";

const anyNetwork = 0xffffffff;
const anyCircuit = 0xffff;
const anyService = 0xffff;

export function serveIpx(device: DeviceContext): void {
  const circuits = createTable(crouteMib.objects.ipxCircTable);
  const routes = createTable(crouteMib.objects.ipxDestTable);
  const hasCircuit = (ipxCircIndex: number | undefined): boolean =>
    ipxCircIndex === undefined || (ipxCircIndex >= 0 && circuits.get({ ipxCircIndex }) !== undefined);

  device.mib(crouteMib).implement({
    ipxCircTable: {
      rows: circuits,
      defaults: { ipxCircNetNumber: undefined, ipxCircLowerIfAlias: undefined, ipxCircEncapsulation: "novell" },
    },
    ipxDestTable: {
      rows: routes,
      defaults: {
        ipxDestNextHopCircIndex: undefined,
        ipxDestNextHopNICAddress: new Uint8Array(6),
        ipxDestNextHopNetNum: 0,
        ipxDestProtocol: "static",
        ipxDestTicks: 1,
        ipxDestHopCount: 1,
        ipxDestAge: 0,
      },
      validate: ({ values }) => (hasCircuit(values.ipxDestNextHopCircIndex) ? undefined : "inconsistentValue"),
    },
    ipxServTable: {
      rows: [],
      defaults: {
        ipxServNetNum: undefined,
        ipxServNode: undefined,
        ipxServSocket: undefined,
        ipxServProtocol: "static",
        ipxServHopCount: 1,
        ipxServAge: 0,
      },
    },
    ipxAccessControlTable: {
      rows: [],
      defaults: {
        ipxAccessControlSrcAddr: anyNetwork,
        ipxAccessControlDstAddr: anyNetwork,
        ipxAccessControlOperation: "forward",
        ipxAccessControlActivation: "wire-speed",
      },
    },
    ipxSapFilterTable: {
      rows: [],
      defaults: {
        ipxSapFilterCircIndex: anyCircuit,
        ipxSapFilterServiceNetNumber: anyNetwork,
        ipxSapFilterServiceType: anyService,
        ipxSapFilterServerName: "*",
        ipxSapFilterDirection: "input",
      },
    },
  });
  device.onChange(() => {
    for (const route of routes) if (!hasCircuit(route.ipxDestNextHopCircIndex)) routes.delete(route);
    for (const circuit of circuits) {
      const isActive = circuit.ipxCircStatus === "active";
      circuit.ipxCircRipState = isActive && circuit.ipxCircRipStatus === "enable" ? "active" : "inactive";
      circuit.ipxCircSapState = isActive && circuit.ipxCircSapStatus === "enable" ? "active" : "inactive";
    }
  });
}
