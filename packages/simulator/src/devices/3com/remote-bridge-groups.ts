// The remote bridge's access groups, of which a row shows the named ones twice: as columns and as a bitmap.
import { type ColumnValues, createOnWrite, createTable } from "@varbind/agent-kit";
import { lbhubRblcMib } from "@varbind/mib-defs/3com";
import { type DeviceContext, rowsOf } from "../../model/index.js";
import type { Membership } from "./bridge.js";
import { amending, refuseIf } from "./common.js";

const { accessGroupTable } = lbhubRblcMib.objects;
type Columns = ColumnValues<typeof accessGroupTable>;

const capacity = 2500;
const groups = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16] as const;
const everyGroup = 2 ** groups.length - 1;

const bitOf = (group: number): number => 1 << (group - 1);
const label = (isMember: unknown): "inGroup" | "notInGroup" => (isMember ? "inGroup" : "notInGroup");

function namedColumns(bitmap: number): Columns {
  const columns = groups.map((n) => [`accessGroupN${n}`, label(bitmap & bitOf(n))]);
  return { ...Object.fromEntries(columns), accessGroupMembers: bitmap };
}

/** The columns of a station that is in one group that excludes all others, or in none. */
function onlyIn(group?: "accessGroupNon" | "accessGroupMgmt"): Columns {
  return {
    ...namedColumns(0),
    accessGroupFree: "notInGroup",
    accessGroupNon: label(group === "accessGroupNon"),
    accessGroupMgmt: label(group === "accessGroupMgmt"),
  };
}

function reconcile(values: Columns, current: Columns): Columns {
  if (values.accessGroupNon === "inGroup") return onlyIn("accessGroupNon");
  if (values.accessGroupMgmt === "inGroup") return onlyIn("accessGroupMgmt");
  let bitmap = values.accessGroupMembers ?? current.accessGroupMembers ?? 0;
  for (const n of groups) {
    const written = values[`accessGroupN${n}`];
    if (written) bitmap = written === "inGroup" ? bitmap | bitOf(n) : bitmap & ~bitOf(n);
  }
  const hasJoined = bitmap !== 0 || values.accessGroupFree === "inGroup";
  return { ...namedColumns(bitmap), ...(hasJoined && { accessGroupNon: "notInGroup", accessGroupMgmt: "notInGroup" }) };
}

/** Returns how to look a station up. */
export function serveAccessGroups(device: DeviceContext): (address: Uint8Array) => Membership {
  const mib = device.mib(lbhubRblcMib);
  const members = createTable(accessGroupTable);
  mib.implement({
    accessGroupLearning: "free",
    accessGroupTableMaxEntries: capacity,
    accessGroupTableCurEntries: () => members.size,
    accessGroupTable: {
      rows: members,
      maxRows: capacity,
      policy: amending<typeof accessGroupTable>(
        createOnWrite({ column: "accessGroupInUse", deleteOn: "notInUse" }),
        reconcile,
      ),
      defaults: { ...onlyIn(), accessGroupInUse: "inUse" },
      validate: ({ values: { accessGroupMembers: bitmap = 0 } }) => refuseIf(bitmap < 0 || bitmap > everyGroup),
    },
    accessGroupNamedIdMaxEntries: groups.length,
    accessGroupNamedIdTable: rowsOf(groups, (n) => ({
      accessGroupNamedIdIndex: n,
      accessGroupNamedIdIdentifier: `Group ${n}`,
    })),
  });
  return (accessGroupAddr) => {
    const row = members.get({ accessGroupAddr });
    if (!row) return { isFree: mib.get("accessGroupLearning") === "free", groups: 0 };
    const management = row.accessGroupMgmt === "inGroup" ? bitOf(groups.length + 1) : 0;
    return { isFree: row.accessGroupFree === "inGroup", groups: management | (row.accessGroupMembers ?? 0) };
  };
}
