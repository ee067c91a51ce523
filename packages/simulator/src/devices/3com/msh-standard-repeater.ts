// The repeater and MAU MIBs as LBMSH-MIB restates them. They show all the cards as the groups of one repeater.
import { lbmshMib } from "@varbind/mib-defs/3com";
import { action, type Card, type CardPort, count, type DeviceContext, rowsOf, stateFor } from "../../model/index.js";
import { cardParts } from "./msh-chassis.js";
import { errorCounters } from "./msh-counters.js";
import { adminStatus } from "./msh-ports.js";
import { type Rack, slots, switchPort } from "./msh-rack.js";

const trapGap = 5000;
const healthy = { rptrOperStatus: "ok" } as const;

/** Returns whether a kind of trap may be sent now, and counts it as sent. */
function createThrottle(device: DeviceContext): (kind: string) => boolean {
  const sentAt = new Map<string, number>();
  return (kind) => {
    if (device.now() - (sentAt.get(kind) ?? -Infinity) < trapGap) return false;
    sentAt.set(kind, device.now());
    return true;
  };
}

function serveMonitor(device: DeviceContext, rack: Rack): void {
  const mib = device.mib(lbmshMib);
  const { ports } = rack.chassis;
  mib.implement({
    rptrMonitorTransmitCollisions: count(ports, "collisions"),
    rptrMonitorGroupTable: rowsOf(rack.repeaterCards, (card) => ({
      rptrMonitorGroupIndex: card.slot,
      rptrMonitorGroupTotalFrames: count(card.ports, "frames"),
      rptrMonitorGroupTotalOctets: count(card.ports, "octets"),
      rptrMonitorGroupTotalErrors: errorCounters(card.ports).TotalErrors,
    })),
    rptrMonitorPortTable: rowsOf(ports, (port) => ({
      rptrMonitorPortGroupIndex: port.slot,
      rptrMonitorPortIndex: port.number,
      rptrMonitorPortReadableFrames: count(port, "frames"),
      rptrMonitorPortReadableOctets: count(port, "octets"),
      rptrMonitorPortCollisions: count(port, "collisions"),
      ...mib.prefixed("rptrMonitorPort", errorCounters([port])),
    })),
    rptrAddrTrackTable: rowsOf(ports, (port) => ({
      rptrAddrTrackGroupIndex: port.slot,
      rptrAddrTrackPortIndex: port.number,
      rptrAddrTrackLastSourceAddress: port.lastSource,
      rptrAddrTrackSourceAddrChanges: count(port, "sourceChanges"),
    })),
    rpMauTable: rowsOf(ports, (port) => ({
      rpMauGroupIndex: port.slot,
      rpMauPortIndex: port.number,
      rpMauIndex: 1,
      rpMauType: "tenbaseT",
      rpMauAdminState: () => "operational",
      rpMauMediaAvailable: port.linked ? "available" : "notAvailable",
      rpMauLostMedias: count(port, "lostLinks"),
      rpMauJabberState: "noJabber",
      rpMauJabbers: count(port, "jabbers"),
    })),
  });
}

/** Returns how to make a port jabber for a moment. */
export function serveStandardRepeater(device: DeviceContext, rack: Rack): (port: CardPort) => void {
  const mib = device.mib(lbmshMib);
  const { chassis } = rack;
  const maySend = createThrottle(device);
  const historyOf = stateFor((_card: Card) => ({ lastChange: 0 }));

  function noteChange(card: Card): void {
    historyOf(card).lastChange = device.agent.uptime();
  }

  function reportGroup(card: Card): void {
    noteChange(card);
    if (maySend(`group ${card.slot}`)) mib.notify("rptrGroupChange", { rptrGroupIndex: card.slot });
  }

  mib.implement({
    rptrGroupCapacity: slots,
    ...healthy,
    rptrHealthText: "",
    rptrReset: action("noReset", "reset", () => {
      for (const port of chassis.ports()) switchPort(port, port.enabled);
      if (maySend("reset")) mib.notify("rptrResetEvent", healthy);
    }),
    rptrNonDisruptTest: action("noSelfTest", "selfTest", () => {}),
    rptrTotalPartitionedPorts: () => chassis.ports().filter((port) => port.enabled && port.partitioned).length,
    rptrGroupTable: rowsOf(rack.repeaterCards, (card) => ({
      rptrGroupIndex: card.slot,
      rptrGroupDescr: cardParts[card.type].phyEntityName,
      rptrGroupObjectID: lbmshMib.objects["linkBuilderMSH-cards"].oid,
      rptrGroupOperStatus: rack.isResetting(card) ? "resetInProgress" : "operational",
      rptrGroupLastOperStatusChange: historyOf(card).lastChange,
      rptrGroupPortCapacity: card.ports.length,
    })),
    rptrPortTable: rowsOf(chassis.ports, (port) => ({
      rptrPortGroupIndex: port.slot,
      rptrPortIndex: port.number,
      rptrPortAdminStatus: adminStatus(port),
      rptrPortAutoPartitionState: port.partitioned ? "autoPartitioned" : "notAutoPartitioned",
      rptrPortOperStatus: port.enabled && port.linked ? "operational" : "notOperational",
    })),
  });
  serveMonitor(device, rack);
  chassis.onInsert(reportGroup);
  chassis.onRemove(reportGroup);
  device.watchEach(rack.repeaterCards, rack.isResetting, noteChange);
  return (port) => {
    if (!port.isUp) return;
    port.meter.add("jabbers", 1);
    if (maySend("jabber")) mib.notify("rpMauJabberTrap", healthy);
  };
}
