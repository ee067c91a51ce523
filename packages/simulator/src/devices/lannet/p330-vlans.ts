// A P330's VLANs, which are interfaces beside its ports, and the tables that have a row for a VLAN.
import { createTable, type RowChange, type RowsHandler, type Verdict } from "@varbind/agent-kit";
import { crouteMib } from "@varbind/mib-defs/lannet";
import { type DeviceContext, type NetworkInterface, serveInterfaces } from "../../model/index.js";
import { macPrefix } from "./common.js";
import { distributed } from "./p330-distributed.js";
import { ifIndexOf, interfacesPerUnit, type Stack } from "./p330-stack.js";

type VlanTable = typeof crouteMib.objects.vlConfTable;

export interface Vlans {
  /** The ifIndex of the active VLAN with that alias. */
  indexOf(alias: string | undefined): number | undefined;
}

export const defaultVlan = "Default";
const fastEthernet = 100_000_000;

/** Rows that can be made only for a VLAN that exists, and that go with it. */
function serveDependents(device: DeviceContext, exists: (vlan: number) => boolean): void {
  const { objects } = crouteMib;
  const relays = createTable(objects.relayTable);
  const multicasts = createTable(objects.ipMulticastInterfaceTable);
  const bridged = createTable(objects.vlBridgeTable);
  const requireVlan = (vlan: number): Verdict => (exists(vlan) ? undefined : "inconsistentValue");

  function validateBridged({ action, index }: RowChange<typeof objects.vlBridgeTable>): Verdict {
    const isInAGroup = [...bridged].some(
      (row) => row.vlBridgeProtocol === index.vlBridgeProtocol && row.vlBridgeIndex === index.vlBridgeIndex,
    );
    return action === "create" && isInAGroup ? "inconsistentValue" : requireVlan(index.vlBridgeIndex);
  }

  device.mib(crouteMib).implement({
    relayTable: {
      rows: relays,
      defaults: {
        relayVlPrimaryServerAddr: "0.0.0.0",
        relayVlSeconderyServerAddr: "0.0.0.0",
        relayVlRelayAddr: "0.0.0.0",
      },
      validate: ({ index }) => requireVlan(index.relayVlIndex),
    },
    ipMulticastInterfaceTable: {
      rows: multicasts,
      validate: ({ index }) => requireVlan(index.ipMulticastInterfaceIfIndex),
    },
    vlBridgeTable: { rows: bridged, validate: validateBridged },
  });
  device.onChange(() => {
    for (const row of relays) if (!exists(row.relayVlIndex)) relays.delete(row);
    for (const row of bridged) if (!exists(row.vlBridgeIndex)) bridged.delete(row);
    for (const row of multicasts) {
      if (!exists(row.ipMulticastInterfaceIfIndex)) multicasts.delete(row);
      row.ipMulticastInterfaceState = row.ipMulticastInterfaceStatus === "active" ? "active" : "inactive";
    }
  });
}

export function serveVlans(device: DeviceContext, stack: Stack, hasIpInterface: (alias?: string) => boolean): Vlans {
  const { objects } = crouteMib;
  const address = device.macAddress(macPrefix, 0);
  const vlans = createTable(objects.vlConfTable, [
    { vlConfIndex: 1, vlConfAlias: defaultVlan, vlConfStatus: "active" },
  ]);
  const active = (): NetworkInterface[] =>
    [...vlans]
      .filter(({ vlConfStatus }) => vlConfStatus === "active")
      .map(({ vlConfIndex, vlConfAlias = "" }) => ({
        index: vlConfIndex,
        description: vlConfAlias,
        speed: fastEthernet,
        address,
      }));

  function validate({ action, index: { vlConfIndex }, previous, values }: RowChange<VlanTable>): Verdict {
    if (vlConfIndex < 1 || vlConfIndex >= interfacesPerUnit) return "noCreation";
    if (action === "destroy") return hasIpInterface(previous.vlConfAlias) ? "inconsistentValue" : undefined;
    const namesake = values.vlConfAlias && [...vlans].find((vlan) => vlan.vlConfAlias === values.vlConfAlias);
    return namesake && namesake.vlConfIndex !== vlConfIndex ? "inconsistentValue" : undefined;
  }

  const vlConfTable: RowsHandler<VlanTable> = { rows: vlans, defaults: { vlConfAlias: undefined }, validate };
  device.mib(crouteMib).implement({ vlConfTable, drVlConfTable: distributed(objects.drVlConfTable, vlConfTable) });
  serveDependents(device, (vlConfIndex) => vlans.get({ vlConfIndex }) !== undefined);
  serveInterfaces(device, () => [
    ...active(),
    ...stack.ports().map((port) => ({
      index: ifIndexOf(port),
      description: `Port ${port.slot}/${port.number}`,
      speed: fastEthernet,
      address,
      port,
    })),
  ]);
  return { indexOf: (alias) => active().find(({ description }) => description === alias)?.index };
}
