import { snmpv2Mib } from "@varbind/mib-defs/standard";
import { fromHex } from "@varbind/snmp-pdu";
import { describe, expect, it } from "vitest";
import { datagram, harness, root, testMib } from "./support.js";

const oidOf = (name) => `${snmpv2Mib.objects[name].oid}.0`;

describe("the built-in groups", () => {
  it("have the OIDs and types of SNMPv2-MIB", () => {
    const { agent } = harness(undefined, { system: {} });
    const readable = Object.values(snmpv2Mib.objects).filter(({ access }) => access?.startsWith("read"));
    expect(readable).toHaveLength(39);
    for (const { oid, syntax } of readable) expect(agent.read(`${oid}.0`).type, oid).toBe(syntax.type);
  });

  it("serve the system values, and an uptime that wraps and can restart", async () => {
    const { agent, clock, get, set } = harness(undefined, { system: { name: "hub", contact: undefined } });
    clock.advance(2 ** 32 * 10 + 120);
    expect([await get(oidOf("sysName")), await get(oidOf("sysContact")), await get(oidOf("sysUpTime"))]).toEqual([
      "hub",
      "",
      12,
    ]);
    await set([oidOf("sysLocation"), "attic"]);
    agent.resetUptime();
    expect([agent.system.location, agent.uptime()]).toEqual(["attic", 0]);
  });

  it("count every datagram under its cause", async () => {
    const { agent, ask, set } = harness({ level: 1 }, { system: {}, limits: { maxMessageSize: 484 } });
    await ask("get", [".3.0", ".3.0"]);
    await ask("getNext", ["2.1"], { version: "v1" });
    await set([".3.0", 2]);
    await ask("set", [[".3.0", 2]], { community: "public" });
    await ask("set", [[".3.0", "x"]], { version: "v1" });
    const dropped = [
      datagram("get", [], { community: "wrong" }),
      datagram("response", [], { errorStatus: 5 }),
      datagram("trap", []),
      datagram("set", [[".7.0", "x".repeat(500)]]),
      datagram("get", [".3.0"]).subarray(0, 20),
      fromHex("301802010704067075626c6963a00b0201010201000201003000"), // version 7
      fromHex("301802010304067075626c6963a00b0201010201000201003000"), // version 3
      fromHex("301802010004067075626c6963a50b0201010201000201003000"), // GETBULK in v1
      fromHex("302002010004067075626c6963a0130201010201000201003008300606012b460101"), // Counter64 in v1
    ];
    for (const bytes of dropped) expect(agent.handle(bytes)).toBeUndefined();
    const counters = Object.keys(snmpv2Mib.objects).filter(
      (name) => /^snmp(In|Out|Silent)/.test(name) && snmpv2Mib.objects[name].syntax,
    );
    const counted = counters.map((name) => [name, agent.read(oidOf(name)).value]).filter(([, value]) => value > 0);
    expect(Object.fromEntries(counted)).toEqual({
      ...{
        snmpInPkts: 14,
        snmpOutPkts: 5,
        snmpOutGetResponses: 5,
        snmpInGetRequests: 1,
        snmpInGetNexts: 1,
        snmpInSetRequests: 3,
      },
      ...{
        snmpInTotalReqVars: 2,
        snmpInTotalSetVars: 1,
        snmpOutNoSuchNames: 1,
        snmpOutBadValues: 1,
        snmpInBadCommunityUses: 1,
      },
      ...{
        snmpInBadCommunityNames: 1,
        snmpInGetResponses: 1,
        snmpInGenErrs: 1,
        snmpInTraps: 1,
        snmpInBadVersions: 2,
        snmpInASNParseErrs: 4,
      },
    });
  });
});

describe("notify", () => {
  function listening(options = {}) {
    const world = harness(undefined, { system: {}, ...options });
    const sent = [];
    world.agent.on("notification", (notification) => sent.push(notification));
    return { ...world, sent };
  }

  it("finds each object's instance from the index values", async () => {
    const { agent, clock, sent } = listening();
    clock.advance(50);
    await agent.notify(
      testMib,
      "portDown",
      { id: 3, name: "a", power: "off" },
      { varbinds: [{ oid: "1.3.9", type: "OctetString", value: "b" }] },
    );
    expect(sent).toEqual([
      {
        oid: `${root}.0.1`,
        uptime: 5,
        context: "",
        varbinds: [
          { oid: `${root}.10.1.2.3`, type: "OctetString", value: Uint8Array.of(97) },
          { oid: `${root}.5.0`, type: "Integer", value: 2 },
          { oid: "1.3.9", type: "OctetString", value: Uint8Array.of(98) },
        ],
      },
    ]);
  });

  it("gives a TRAP-TYPE under snmp its generic OID", async () => {
    const { agent, sent } = listening();
    const objects = { linkUp: { kind: "notification", oid: "1.3.6.1.2.1.11.0.3", objects: [] } };
    await agent.notify({ ...testMib, objects }, "linkUp", {});
    await agent.notify(".1.3.9");
    expect(sent.map(({ oid }) => oid)).toEqual(["1.3.6.1.6.3.1.1.5.4", "1.3.9"]);
  });

  it("rejects what cannot be sent", async () => {
    const { agent, sent } = listening();
    await expect(agent.notify(testMib, "level", {})).rejects.toMatchObject({ code: "unknown-name" });
    await expect(agent.notify(testMib, "portDown", { id: 1, name: "a" })).rejects.toThrow(/^power: /);
    await expect(agent.notify(testMib, "portDown", { name: "a", power: "on" })).rejects.toMatchObject({
      code: "invalid-index",
    });
    await expect(agent.notify(testMib, "portDown", { id: 1, name: "a", power: 0.5 })).rejects.toMatchObject({
      code: "invalid-value",
    });
    expect(sent).toEqual([]);
  });

  it("raises authenticationFailure only while snmpEnableAuthenTraps is enabled", async () => {
    const { ask, set, sent } = listening({ authenticationTraps: true });
    await ask("get", [], { community: "wrong" });
    await set([oidOf("snmpEnableAuthenTraps"), 2]);
    await ask("get", [], { community: "wrong" });
    expect(sent.map(({ oid }) => oid)).toEqual([snmpv2Mib.objects.authenticationFailure.oid]);
  });
});
