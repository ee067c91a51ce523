// Who may manage the router and who gets its traps: communities, joined to their members.
import { createTable, type Endpoint } from "@varbind/agent-kit";
import { gandalfRouterMib } from "@varbind/mib-defs/gandalf";
import { type DeviceContext, within } from "../../model/index.js";
import { policy } from "./router-common.js";

export type RightsOf = (name: string, source: Endpoint | undefined) => "read" | "write" | undefined;

const rights = { none: undefined, readonly: "read", readwrite: "write" } as const;

export function serveAccess(device: DeviceContext): RightsOf {
  const mib = device.mib(gandalfRouterMib);
  const communities = createTable(gandalfRouterMib.objects.grSnmpCommunityTable);
  const members = createTable(gandalfRouterMib.objects.grSnmpCommMemberTable);
  const addressesIn = (index: number): string[] =>
    [...members]
      .filter((member) => member.grCommunityIndex === index && member.grCommMemberStatus === "active")
      .map((member) => member.grCommMemberIpAddr);

  mib.implement({
    grSnmpNetworkSet: "enabled",
    grSnmpCommunityTable: {
      rows: communities,
      policy,
      defaults: {
        grCommunityName: undefined,
        grCommunityType: "public",
        grCommunityPriv: "readonly",
        grCommunityTrapGeneration: "none",
        grCommunityTrapPort: device.options.trapPort ?? 162,
      },
      validate: ({ values: { grCommunityTrapPort = 1 } }) =>
        within(1, 65535)(grCommunityTrapPort) && { status: "wrongValue", object: "grCommunityTrapPort" },
    },
    grSnmpCommMemberTable: { rows: members, policy },
  });
  device.validate(() => (mib.get("grSnmpNetworkSet") === "disabled" ? "noAccess" : undefined));
  device.sendTrapsTo(() =>
    [...communities]
      .filter((row) => row.grCommunityStatus === "active" && row.grCommunityTrapGeneration === "all")
      .flatMap(({ grCommunityIndex, grCommunityName: community = "", grCommunityTrapPort: port }) =>
        addressesIn(grCommunityIndex).map((address) => ({ address, port, community })),
      ),
  );

  return (name, source) => {
    const community = [...communities].find(
      (row) =>
        row.grCommunityStatus === "active" &&
        row.grCommunityName === name &&
        (row.grCommunityType === "public" || addressesIn(row.grCommunityIndex).includes(source?.address ?? "")),
    );
    return rights[community?.grCommunityPriv ?? "none"];
  };
}
