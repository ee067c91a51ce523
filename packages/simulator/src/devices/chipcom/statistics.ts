// The two ways in which a threshold names a token ring statistic: by OID, and by the threshStat columns.
import type { ColumnValues } from "@varbind/agent-kit";
import type { TableDefinition } from "@varbind/mib-defs";
import { chipcomMib } from "@varbind/mib-defs/chipcom";
import type { Objects } from "./common.js";

type Columns = ColumnValues<Objects["threshTable"]>;
type Statistic = Pick<
  Columns,
  keyof Columns & `threshStat${"Category" | "Type" | "NetID" | `${string}Index` | "StationAddr"}`
>;

export const noObject = "0.0";

const counters = {
  frames: "Frames",
  octets: "Octets",
  "broadcast-frames": "BroadcastFrames",
  "multicast-frames": "MulticastFrames",
  "error-frames": "Errors",
} as const;

/** Each column that can be named, with the category and type that name it. */
function nameable(): (Statistic & { oid: string })[] {
  const { trTrafTable, trTrafPortTable, trTrafStationTable } = chipcomMib.objects;
  const categories: [Statistic["threshStatCategory"], TableDefinition, string][] = [
    ["network", trTrafTable, "trTraf"],
    ["port", trTrafPortTable, "trTrafPortOut"],
    ["station", trTrafStationTable, "trTrafStationOut"],
  ];
  return categories.flatMap(([threshStatCategory, { columns }, prefix]) =>
    Object.entries(counters).flatMap(([type, counter]) => {
      const oid = columns[prefix + counter]?.oid;
      return oid ? { threshStatCategory, threshStatType: type as keyof typeof counters, oid } : [];
    }),
  );
}

export function objectFor(statistic: Statistic): string {
  const { threshStatCategory: category, threshStatType: type, threshStatNetID = "other" } = statistic;
  const column = nameable().find((each) => each.threshStatCategory === category && each.threshStatType === type);
  if (!column) return noObject;
  if (category === "port") {
    const place = [statistic.threshStatSlotIndex ?? 0, statistic.threshStatPortIndex ?? 0];
    return place.every((number) => number > 0) ? [column.oid, ...place].join(".") : noObject;
  }
  const network = chipcomMib.objects.threshTable.columns.threshStatNetID.syntax.labels[threshStatNetID];
  return [column.oid, network, ...(category === "station" ? (statistic.threshStatStationAddr ?? []) : [])].join(".");
}

export function statisticFor(oid: string): Statistic {
  const column = nameable().find((each) => oid.startsWith(`${each.oid}.`));
  if (!column) return { threshStatCategory: "other", threshStatType: "other" };
  const { oid: prefix, ...kind } = column;
  const [first, ...rest] = oid
    .slice(prefix.length + 1)
    .split(".")
    .map(Number);
  if (kind.threshStatCategory === "port") {
    return { ...kind, threshStatSlotIndex: first | 0, threshStatPortIndex: rest[0] | 0 };
  }
  const { labels } = chipcomMib.objects.threshTable.columns.threshStatNetID.syntax;
  const networks = Object.keys(labels) as (keyof typeof labels)[];
  return {
    ...kind,
    threshStatNetID: networks.find((network) => labels[network] === first) ?? "other",
    threshStatStationAddr: rest.length === 6 ? Uint8Array.from(rest) : new Uint8Array(6),
  };
}
