// The bridge card's access groups. The short table is stored, and the full table is a view of its bitmaps.
import { type ColumnValues, createOnWrite, createTable } from "@varbind/agent-kit";
import { lbhubBlcMib } from "@varbind/mib-defs/3com";
import { type DeviceContext, rowsOf } from "../../model/index.js";
import type { Membership } from "./bridge.js";
import { refuseIf } from "./common.js";

const { accessGroupDBShortTable, accessGroupDBFullTable } = lbhubBlcMib.objects;
type FullColumns = ColumnValues<typeof accessGroupDBFullTable>;

const capacity = 512;
const groups = [1, 2, 3, 4, 5, 6, 7, 8] as const;

/** In the order of their bits in agsMembers, from the top of its first octet. */
const memberColumns = [...groups.map((n) => `agfMemberUserGroup${n}` as const), "agfMemberFreeUserGroup"] as const;

const noGroups = (): Uint8Array => new Uint8Array(2);

function columnsOf(bitmap: Uint8Array = noGroups()): FullColumns {
  const isSet = (bit: number): boolean => (bitmap[bit >> 3] & (0x80 >> (bit & 7))) !== 0;
  return Object.fromEntries(memberColumns.map((column, bit) => [column, isSet(bit) ? "yes" : "no"]));
}

function bitmapOf(columns: FullColumns): Uint8Array {
  const bitmap = noGroups();
  for (const [bit, column] of memberColumns.entries()) {
    if (columns[column] === "yes") bitmap[bit >> 3] |= 0x80 >> (bit & 7);
  }
  return bitmap;
}

/** Returns how to look a station up. */
export function serveAccessGroups(device: DeviceContext): (address: Uint8Array) => Membership {
  const mib = device.mib(lbhubBlcMib);
  const members = createTable(accessGroupDBShortTable);

  function writeColumns(agsMemberAddress: Uint8Array, columns: FullColumns): void {
    const agsMembers = bitmapOf({ ...columnsOf(members.get({ agsMemberAddress })?.agsMembers), ...columns });
    if (columns.agfMemberValid === "invalid") members.delete({ agsMemberAddress });
    else members.insert({ agsMemberAddress, agsMemberValid: "valid", agsMembers });
  }

  mib.implement({
    accessGroupDBMaxEntries: capacity,
    accessGroupDBValidEntries: () => members.size,
    accessGroupDBShortTable: {
      rows: members,
      policy: createOnWrite({ column: "agsMemberValid", deleteOn: "invalid" }),
      defaults: { agsMemberValid: "valid", agsMembers: noGroups() },
      validate: ({ values }) => refuseIf((values.agsMembers?.length ?? 0) > 2, "wrongLength"),
    },
    accessGroupDBFullTable: {
      rows: () =>
        Array.from(members, ({ agsMemberAddress, agsMembers }) => ({
          ...columnsOf(agsMembers),
          agfMemberAddress: agsMemberAddress,
          agfMemberValid: "valid" as const,
        })),
      policy: createOnWrite({ column: "agfMemberValid", deleteOn: "invalid" }),
      set: ({ index, values }, request) => request.onCommit(() => writeColumns(index.agfMemberAddress, values)),
    },
    accessUserGroupCount: groups.length,
    accessUserGroupNameTable: rowsOf(groups, (n) => ({
      accessUserGroupNameIndex: n,
      accessUserGroupNameIdentifier: `Group ${n}`,
    })),
  });
  // One SET can add rows through both tables, so neither can judge the room alone.
  device.validate(({ writes }) => {
    const added = writes.flatMap(({ index, value }) => {
      const agsMemberAddress = (index?.agsMemberAddress ?? index?.agfMemberAddress) as Uint8Array | undefined;
      return agsMemberAddress && value !== "invalid" && !members.get({ agsMemberAddress })
        ? agsMemberAddress.join()
        : [];
    });
    return refuseIf(members.size + new Set(added).size > capacity, "resourceUnavailable");
  });
  return (agsMemberAddress) => {
    const bitmap = members.get({ agsMemberAddress })?.agsMembers;
    if (!bitmap) return { isFree: mib.get("blcLearnMode") === "learn-into-free-accessgroup", groups: 0 };
    return { isFree: columnsOf(bitmap).agfMemberFreeUserGroup === "yes", groups: bitmap[0] ?? 0 };
  };
}
