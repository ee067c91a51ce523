import { checkValue, createTranslator } from "@varbind/mib-defs";
import { chipcomMib } from "@varbind/mib-defs/chipcom";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import { deviceIds } from "@varbind/simulator";
import { parseOid } from "@varbind/snmp-pdu";
import { describe, expect, test } from "vitest";
import { memoryStore, start } from "./harness.js";

const absentChipcomCards = Object.entries(chipcomMib.objects)
  .filter(([, { kind, oid }]) => kind === "table" && oid.startsWith(`${chipcomMib.objects.specMods.oid}.`))
  .map(([name]) => name)
  .filter((name) => !/^(ennMSMGT|ennMSUTP|ennPSTELCO|ennMSSTELCO|tnnMSRJ45S|cnnNSRCTL)/.test(name));

/** The tables that have no rows until a manager or an event adds one. */
const emptyTables = {
  "3com-bridge-line-card": [
    "ifExtnsRcvAddrTable",
    "blcAgentManagementTable",
    "blcAgentTrapReceiverTable",
    "blcProtocolFilterTable",
    "accessGroupDBShortTable",
    "accessGroupDBFullTable",
  ],
  "3com-linkbuilder-msh": [
    "ipNetToMediaTable",
    "mshFaultTable",
    "securityAuditLog",
    "gaugeTable",
    "esTable",
    "esModTable",
    "esPortAccessTable",
    "trapTable",
    "resTable",
    "resStandbyMapTable",
  ],
  "3com-remote-bridge": ["accessGroupTable", "dynTable", "typeFltrTable", "unSupportedTable", "trapDestsTable"],
  "avaya-cajun-p330": [
    "alarmPolicyTable",
    "variableTable",
    "chLntAgTrapsTable",
    "softRedundancyTable",
    "fastRedundancyTable",
    "relayTable",
    "ipAccessControlTable",
    "ipMulticastInterfaceTable",
    "ipEZ2BoostRouterTable",
    "ipxCircTable",
    "ipxDestTable",
    "ipxServTable",
    "ipxAccessControlTable",
    "ipxSapFilterTable",
    "vlBridgeTable",
    "drStaticCidrTable",
  ],
  "cabletron-irbm": ["sourceAddrTable", "redundancyPortTable", "redundancyAddressTable", "specFilterTable"],
  "cabletron-mmac": [
    "rptrRedundPortTable",
    "rptrRedundAddrTable",
    "rptrSrcAddrListTable",
    "rptrSrcAddrSrcTable",
    "rptrPortSrcAddrListTable",
    "tRingMgmtSecurityTable",
    "ctFpRedundAddrTable",
  ],
  "chipcom-8250": [
    ...absentChipcomCards,
    "pS2McaTable",
    "pS2ApplTable",
    "netSecurityMACTable",
    "netSecAddrTable",
    "netSecLearnTable",
    "netSecIntruderTable",
    "netSecPortIntrTable",
    "enetMapTable",
    "fddiStatsModTable",
    "fddiStatsPortTable",
    "fddinetStatsTable",
    "dot5Table",
    "dot5StatsTable",
    "dot5TimerTable",
  ],
  "gandalf-hub": ["bridgeStaticTable", "bridgeProtFiltTable", "bridgeProtPriorityTable", "ganEventLogTable"],
  "gandalf-router": [
    "grVirtualStatsTable",
    "grProtFilterTable",
    "grProtPriorityTable",
    "grIpxAccessRestrictTable",
    "grIpxRouteTable",
    "grIpxServerTable",
    "grIpxLogicalTable",
    "grIpxVirtualTable",
    "grIpxVRipTable",
    "grIpxVSapTable",
    "grIpTrustedGatewayTable",
    "grIpAccessRestrictTable",
    "grIpLogicalTable",
    "grIpVirtualTable",
    "grIpVRipTable",
    "grSnmpCommunityTable",
    "grSnmpCommMemberTable",
  ],
  "interlan-inx-nts": ["tnTable", "riThTable"],
};

/** The instances whose description demands a value that their syntax does not admit. */
const outsideTheirSyntax = { "gandalf-router": ["GANDALF-ROUTER-MIB::grReset.0"] };

const isReadable = ({ access }) => ["read-only", "read-write", "read-create"].includes(access);
const sortKey = (oid) =>
  parseOid(oid)
    .map((arc) => String(arc).padStart(10, "0"))
    .join();

/** The agent's own snmpSetSerialNo starts at random, as RFC 2579 asks. */
const isOfTheAgent = ({ oid }) => oid.startsWith("1.3.6.1.6.3.");

async function walk(id, options = {}) {
  const { client, clock, model, ...rest } = await start(id, { load: 20, ...options });
  clock.advance(3_600_000);
  const varbinds = [];
  for await (const varbind of client.walk(undefined, { maxRepetitions: 100 })) varbinds.push(varbind);
  return { model, ...rest, varbinds: varbinds.filter((varbind) => !isOfTheAgent(varbind)) };
}

describe.each(deviceIds)("%s", (id) => {
  test("a walk is in order, and shows every readable object with a value that its syntax admits", async () => {
    const { model, varbinds } = await walk(id);
    const keys = varbinds.map(({ oid }) => sortKey(oid));
    expect(keys).toEqual([...new Set(keys)].sort());

    const names = createTranslator([...model.modules, rfc1213Mib]);
    const seen = new Set();
    const unfit = varbinds.filter((varbind) => {
      const object = names.lookup(varbind.oid)?.object;
      seen.add(object?.oid);
      return object && checkValue(object.syntax, varbind);
    });
    expect(unfit.map(({ oid }) => names.formatOid(oid))).toEqual(outsideTheirSyntax[id] ?? []);

    const { ifNumber, ifTable, sysObjectID } = rfc1213Mib.objects;
    const definitions = [...model.modules.map(({ objects }) => objects), { ifNumber, ifTable, sysObjectID }];
    const missing = definitions.flatMap(Object.entries).flatMap(([name, definition]) => {
      const objects = Object.entries(definition.columns ?? { [name]: definition }).filter(([, object]) =>
        isReadable(object),
      );
      const absent = objects.filter(([, { oid }]) => !seen.has(oid)).map(([column]) => column);
      return absent.length > 0 && absent.length === objects.length ? [name] : absent;
    });
    expect(missing.sort()).toEqual([...(emptyTables[id] ?? [])].sort());
  });

  test("the seed decides every value", async () => {
    const [first, again, other] = await Promise.all([7, 7, 8].map((seed) => walk(id, { seed })));
    expect(again.varbinds).toEqual(first.varbinds);
    expect(other.varbinds).not.toEqual(first.varbinds);
  });

  test("it keeps no timer and stores nothing while it is left alone, and comes back from a restart", async () => {
    const state = memoryStore();
    const timers = new Set();
    const clock = {
      now: () => 0,
      schedule: (_delay, callback) => timers.add(callback) && (() => timers.delete(callback)),
    };
    const { device, model, get, startTraps, trapNumbers } = await start(id, { clock, state });
    expect(startTraps.map(({ trap }) => trap)).toContain("coldStart");
    device.restart();
    expect(await trapNumbers()).toContain("coldStart");
    expect(await get("sysObjectID.0")).toBe(model.objectId);
    device.restart({ kind: "factory" });
    expect({ timers: timers.size, stored: [...state.entries.keys()] }).toEqual({ timers: 0, stored: [] });
  });
});
