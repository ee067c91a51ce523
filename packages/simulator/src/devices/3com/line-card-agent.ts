// The bridge card's addresses, its managers and its trap receivers.
import { createOnWrite, createTable, type Notification } from "@varbind/agent-kit";
import { lbhubBlcMib } from "@varbind/mib-defs/3com";
import { action, type DeviceContext } from "../../model/index.js";
import { amending, isUnder, macPrefix, noAddress, refuseIf, senderOf, serveAddress } from "./common.js";

const { objects } = lbhubBlcMib;
const tableSize = 10;
const levels = objects.blcAgentTrapReceiverTable.columns.blcAgentTrapType.syntax.labels;

/** The lowest blcAgentTrapLevel that is sent a trap. */
function levelOf({ oid }: Notification): number {
  if (oid === objects.accessGroupViolation.oid) return levels["cug-violation"];
  if (isUnder(oid, objects.lBridgeECS.oid)) return levels.databasefull;
  return isUnder(oid, objects.dot1dBridge.oid) ? levels.dot1d : levels.generic;
}

function serveReceivers(device: DeviceContext): void {
  const receivers = createTable(objects.blcAgentTrapReceiverTable);
  device.mib(lbhubBlcMib).implement({
    blcAgentTrapReceiverTable: {
      rows: receivers,
      maxRows: tableSize,
      policy: amending<typeof objects.blcAgentTrapReceiverTable>(
        createOnWrite({ column: "blcAgentTrapType", deleteOn: "invalid" }),
        ({ blcAgentTrapType: type }) => (type ? { blcAgentTrapLevel: levels[type] } : {}),
      ),
      defaults: { blcAgentTrapType: "generic", blcAgentTrapLevel: levels.generic, blcAgentTrapReceiverComm: "public" },
    },
  });
  device.sendTrapsTo((trap) =>
    [...receivers]
      .filter(({ blcAgentTrapLevel = 0 }) => blcAgentTrapLevel >= levelOf(trap))
      .map((row) => ({ address: row.blcAgentTrapReceiverAddr, community: row.blcAgentTrapReceiverComm ?? "" })),
  );
}

function serveManagers(device: DeviceContext): void {
  const managers = createTable(objects.blcAgentManagementTable);
  device.mib(lbhubBlcMib).implement({
    blcAgentAuthenticationStatus: () => (managers.size > 0 ? "enabled" : "disabled"),
    blcAgentManagementTable: {
      rows: managers,
      maxRows: tableSize,
      policy: createOnWrite({ column: "blcAgentManagementAccess", deleteOn: "invalid" }),
      defaults: { blcAgentManagementAccess: "superreadwrite" },
    },
  });
  device.validate((request) => {
    const access = managers.get({ blcAgentManagementAddr: senderOf(request) })?.blcAgentManagementAccess;
    if (access === undefined || access === "superreadwrite") return;
    const denied = request.writes.find(({ oid }) => access !== "readwrite" || isUnder(oid, objects.blcAgent.oid));
    return refuseIf(denied !== undefined, { status: "noAccess", object: denied?.oid });
  });
}

export function serveAgent(device: DeviceContext): void {
  const mib = device.mib(lbhubBlcMib);
  mib.implement({
    blcAgentIpAddr: "192.0.2.1",
    blcAgentIpNetmask: "255.255.255.0",
    blcAgentIpBroadAddr: "192.0.2.255",
    blcAgentDefaultGateway: noAddress,
    blcAgentMACAddress: device.macAddress(macPrefix, 1),
    blcAgentResetDevice: action("notreset", "reset", () => device.restart()),
    blcAgentDefaultConfig: action("normal", "reverting", () => device.restart("factory")),
  });
  serveAddress(device, mib.get("blcAgentIpAddr"), mib.get("blcAgentIpNetmask"));
  serveManagers(device);
  serveReceivers(device);
}
