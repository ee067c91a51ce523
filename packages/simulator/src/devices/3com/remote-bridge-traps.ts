// The remote bridge's trap destinations, and its switch and count for each kind of trap.
import { createOnWrite, createTable } from "@varbind/agent-kit";
import { lbhubRblcMib } from "@varbind/mib-defs/3com";
import { action, type DeviceContext, rowsOf, type TrapDestination } from "../../model/index.js";
import { noAddress, refuseIf, senderOf } from "./common.js";

export interface Traps {
  /** Tells the destinations, and the manager itself, that its lock was taken away. */
  sessionAborted(manager: string): void;
}

const { r285, trapDestsTable } = lbhubRblcMib.objects;
const maxDestinations = 10;
const sessionAbortedCode = 1;

/** RFC 3584 3.1 gives the OID of a generic trap. */
const kinds = [
  ...["coldStart", "warmStart", "linkDown", "linkUp", "authenticationFailure"].map((name, code) => ({
    name,
    code,
    type: "generic" as const,
    oid: `1.3.6.1.6.3.1.1.5.${code + 1}`,
  })),
  { name: "sessionAborted", code: sessionAbortedCode, type: "enterprise", oid: `${r285.oid}.0.${sessionAbortedCode}` },
] as const;

function serveCounts(device: DeviceContext): void {
  const mib = device.mib(lbhubRblcMib);
  const tallies = kinds.map(() => ({ count: 0, time: 0 }));
  mib.implement({
    trapCountMaxEntries: kinds.length,
    trapCountClear: action("noMeaning", "clearCounts", () => {
      for (const tally of tallies) tally.count = 0;
    }),
    trapCountTable: rowsOf(kinds, ({ name, code, type }, i) => ({
      trapCountIndex: i + 1,
      trapCountType: type,
      trapCountCode: code,
      trapCountEnable: "enableTrap",
      trapCountCount: tallies[i].count,
      trapCountTime: tallies[i].time,
      trapCountDescr: name,
    })),
  });
  device.filterTraps(({ oid, uptime }) => {
    const i = kinds.findIndex((kind) => kind.oid === oid);
    if (i < 0) return true;
    tallies[i] = { count: tallies[i].count + 1, time: uptime };
    return mib.get("trapCountEnable", i + 1) === "enableTrap";
  });
}

export function serveTraps(device: DeviceContext): Traps {
  const mib = device.mib(lbhubRblcMib);
  const rows = createTable(trapDestsTable);
  const isListed = (trapDestsIpAddr: string): boolean => rows.get({ trapDestsIpAddr }) !== undefined;
  const destinations = (): TrapDestination[] =>
    [...rows]
      .filter((row) => row.trapDestsEnable === "sendTraps" && row.trapDestsSendTo === "primaryMedium")
      .map((row) => ({ address: row.trapDestsIpAddr, community: row.trapDestsCommunityName ?? "" }));

  mib.implement({
    trapDestsCheckAddr: "dontValidateAddresses",
    trapDestsMaxEntries: maxDestinations,
    trapDestsCurEntries: () => rows.size,
    trapDestsTable: {
      rows,
      maxRows: maxDestinations,
      policy: createOnWrite({ column: "trapDestsInUse", deleteOn: "notInUse" }),
      defaults: {
        trapDestsSerialAddr: noAddress,
        trapDestsPhoneNumber: "",
        trapDestsSendTo: "primaryMedium",
        trapDestsEnable: "sendTraps",
        trapDestsCommunityName: "public",
        trapDestsInUse: "inUse",
      },
    },
  });
  serveCounts(device);
  device.sendTrapsTo(destinations);
  device.validate((request) =>
    refuseIf(mib.get("trapDestsCheckAddr") === "validateAddresses" && !isListed(senderOf(request)), "noAccess"),
  );
  return {
    sessionAborted: (address) =>
      device.trap(r285.oid, sessionAbortedCode, [], isListed(address) ? [] : [{ address, community: "public" }]),
  };
}
