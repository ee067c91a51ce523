import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createAgent, defineModule } from "varbind/agent-kit";
import { joinMaster } from "varbind/agent-kit/agentx";
import { listen } from "varbind/agent-kit/node";
import { compareOids, parseOid } from "varbind/snmp-pdu";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasNetSnmp } from "../../../../test/support/environment.js";
import { scratchFolder, startDaemon } from "../../../../test/support/processes.js";
import { decodePdu } from "../../src/agentx/decode.js";
import { encodePdu } from "../../src/agentx/encode.js";
import {
  createLamp,
  eventually,
  freeTcpPort,
  joinForTest,
  lampMib,
  level,
  manager,
  root,
  scalar,
  socketPath,
  startSnmpd,
} from "./support.js";

const values = ({ stdout }) => stdout.split("\n").filter((line) => line && !line.includes("No more variables"));

describe.skipIf(!hasNetSnmp())("behind snmpd", () => {
  test.each(["unix", "tcp"])("a walk over %s equals the direct walk", async (transport) => {
    const address = transport === "tcp" ? `tcp:127.0.0.1:${await freeTcpPort()}` : `unix:${socketPath()}`;
    const { snmp } = await startSnmpd({ address });
    const { agent, errors } = createLamp({ communities: { private: "read" } }, { lampWatts: async () => 40 });
    const server = await listen(agent, { port: 0 });
    onTestFinished(() => server.close());
    await joinForTest(agent, { address });
    const direct = manager(server.port);

    expect(values(await direct("snmpwalk", root))).toHaveLength(13);
    const absent = [`${root}.1.1.1`, `${root}.1.77.0`, `${root}.2.1.2.9`];
    for (const args of [
      ["snmpwalk", root],
      ["snmpwalk", "-v1", root],
      ["snmpbulkwalk", root],
      ["snmpget", level, ...absent],
      ["snmpgetnext", root, ...absent],
      ["snmpbulkget", "-Cn1", "-Cr2", level, `${root}.1.8.0`, `${root}.2.1.2`],
    ]) {
      expect(values(await snmp(...args)), args.join(" ")).toEqual(values(await direct(...args)));
    }
    expect(errors).toEqual([]);
  });

  test("snmpset creates a row, and writes to several subtrees in one transaction", async () => {
    const { snmp, address } = await startSnmpd();
    const { agent, lamp, sets } = createLamp();
    await joinForTest(agent, { address });
    const row = [`${root}.2.1.2.7`, "s", "night", `${root}.2.1.3.7`, "i", "4"];
    const scalars = [level, "i", "-99", `${root}.1.3.0`, "o", "0.0", `${root}.1.4.0`, "a", "192.0.2.1"];
    expect(await snmp("snmpset", ...row, ...scalars)).toMatchObject({ code: 0 });
    await eventually(() => expect(sets).toEqual(["noError"]));
    expect(lamp).toMatchObject({ lampLevel: -99, lampModel: "0.0", lampAddress: "192.0.2.1" });
    expect((await snmp("snmpget", "-Oqv", `${root}.2.1.2.7`, `${root}.2.1.3.7`)).stdout).toBe('"night"\n1\n');

    const refused = await snmp("snmpset", `${root}.2.1.3.7`, "i", "6", level, "i", "101");
    expect(refused.stderr).toMatch(new RegExp(`wrongValue.*Failed object: .${level}`, "s"));
    expect(await agent.read(`${root}.2.1.3.7`)).toMatchObject({ value: 1 });
  });

  test("a SET that fails in the master's part is undone in ours", async () => {
    // snmpd runs a `pass` script in its commit phase, after every test has passed.
    const script = join(scratchFolder(), "refuse.sh");
    writeFileSync(script, 'if [ "$1" = -s ]; then echo not-writable; fi\n');
    const { snmp, address } = await startSnmpd({ lines: [`pass .${root}.99 /bin/sh ${script}`] });
    const written = [];
    const lampLevel = { get: () => written.at(-1) ?? 1, set: (value) => written.push(value) };
    const { agent, sets } = createLamp({}, { lampLevel });
    await joinForTest(agent, { address });
    const ours = [level, "i", "50", `${root}.2.1.2.7`, "s", "night", `${root}.2.1.3.7`, "i", "4"];

    expect((await snmp("snmpset", ...ours, `${root}.99.0`, "i", "1")).stderr).toContain("notWritable");
    await eventually(() => expect(sets).toEqual(["commitFailed"]));
    expect(written).toEqual([50, 1]);
    expect(await agent.read(`${root}.2.1.3.7`)).toBeUndefined();

    // This one fails the master's test, so nothing of ours is written at all.
    expect((await snmp("snmpset", ...ours, "1.3.6.1.2.1.1.5.0", "i", "1")).stderr).toContain("wrongType");
    await eventually(() => expect(sets).toEqual(["commitFailed", "genErr"]));
    expect(written).toEqual([50, 1]);
  });

  test("a SET that fails in our part is undone in the master's", async () => {
    const { snmp, address } = await startSnmpd();
    const { agent, errors } = createLamp(
      {},
      { lampLevel: { value: 1, set: () => Promise.reject(new Error("stuck")) } },
    );
    await joinForTest(agent, { address });
    expect((await snmp("snmpset", "1.3.6.1.2.1.1.6.0", "s", "attic", level, "i", "2")).stderr).toContain(
      "commitFailed",
    );
    expect((await snmp("snmpget", "1.3.6.1.2.1.1.6.0")).stdout).not.toContain("attic");
    expect(errors).toMatchObject([{ code: "handler-failed", message: "lampLevel: stuck" }]);
  });

  test("a SET is undone when the master is killed in the middle", async () => {
    const snmpd = await startSnmpd();
    const { agent, lamp, sets } = createLamp({}, { lampWatts: { value: 1, set: () => snmpd.stop("SIGKILL") } });
    await joinForTest(agent, { address: snmpd.address });
    await snmpd.snmp("snmpset", "-t0.5", level, "i", "50", `${root}.1.7.0`, "u", "2");
    await eventually(() => expect(sets).toEqual(["commitFailed"]));
    expect(lamp).toMatchObject({ lampLevel: -7, lampWatts: { value: 1 } });
  });

  test("slow handlers run once, though snmpd repeats its requests", async () => {
    const { snmp, address } = await startSnmpd();
    const calls = [];
    const slowly = (name, result) => () => {
      calls.push(name);
      return sleep(1150, result);
    };
    const handlers = { lampWatts: slowly("get", 9), lampLevel: { value: 1, set: slowly("set") } };
    const { agent, sets } = createLamp({}, handlers);
    await joinForTest(agent, { address });
    expect((await snmp("snmpget", "-Oqv", `${root}.1.7.0`)).stdout).toBe("9\n");
    expect((await snmp("snmpset", "-Oqv", level, "i", "2")).stdout).toBe("2\n");
    await eventually(() => expect({ calls, sets }).toEqual({ calls: ["get", "set"], sets: ["noError"] }));
  });

  test("a notification reaches snmptrapd", async () => {
    const receiver = await startDaemon("snmptrapd", "disableAuthorization yes", { args: ["-X"] });
    onTestFinished(() => receiver.stop("SIGKILL"));
    const { address } = await startSnmpd({ lines: [`trap2sink 127.0.0.1:${receiver.port} public`] });
    const { agent, errors } = createLamp();
    await joinForTest(agent, { address });
    await agent.notify(lampMib, "lampFailed", { lampName: "porch" });
    const [line] = await receiver.waitFor(/.*porch.*/);
    expect(line.split("\t")).toEqual([
      expect.stringContaining(".1.3.6.1.2.1.1.3.0 = Timeticks"),
      `.1.3.6.1.6.3.1.1.4.1.0 = OID: .${root}.0.1`,
      `.${root}.1.2.0 = STRING: "porch"`,
    ]);
    expect(errors).toEqual([]);
  });

  test("it waits for the master, and serves again after the master is killed and restarted", async () => {
    const address = socketPath();
    const events = [];
    const joining = joinForTest(createLamp().agent, {
      address,
      onConnect: () => events.push("joined"),
      onDisconnect: ({ code }) => events.push(code),
    });
    await eventually(() => expect(events).toEqual(["master-unavailable"]));
    const first = await startSnmpd({ address });
    const subagent = await joining;
    expect((await first.snmp("snmpget", "-Oqv", level)).stdout).toBe("-7\n");

    await first.stop("SIGKILL");
    await eventually(() => expect(subagent).toMatchObject({ connected: false, subtrees: [] }));
    const second = await startSnmpd({ address });
    await eventually(() => expect(events.filter((event) => event === "joined")).toHaveLength(2));
    expect((await second.snmp("snmpget", "-Oqv", level)).stdout).toBe("-7\n");

    await subagent.close();
    expect((await second.snmp("snmpget", level)).stdout).toContain("No Such Object");
  });

  test("a subtree that is taken is refused by name, and a lower priority takes it over", async () => {
    const { snmp, address } = await startSnmpd();
    await joinForTest(createLamp().agent, { address });
    const { agent } = createLamp({}, { lampLevel: 33 });
    await expect(joinMaster(agent, { address })).rejects.toMatchObject({
      code: "registration-refused",
      oid: `${root}.1`,
      message: expect.stringMatching(`${root}.1 \\(duplicateRegistration\\).*Also refused: ${root}.2$`),
    });
    expect((await snmp("snmpget", "-Oqv", level)).stdout).toBe("-7\n");
    await joinForTest(agent, { address, priority: 10 });
    expect((await snmp("snmpget", "-Oqv", level)).stdout).toBe("33\n");
  });

  test("objects come and go while joined, in any context", async () => {
    const { snmp, address } = await startSnmpd({ lines: ["rwcommunity garden 127.0.0.1 .1 shed"] });
    const { agent, registration, errors } = createLamp();
    const subagent = await joinForTest(agent, { address });
    const shed = agent.implement(lampMib, { lampLevel: 12 }, { context: "shed" });
    registration.remove();
    await eventually(() => expect(subagent.subtrees).toEqual([{ oid: `${root}.1.1`, context: "shed" }]));
    expect((await snmp("snmpget", level)).stdout).toContain("No Such Object");
    expect(await snmp("snmpset", "-cgarden", level, "i", "13")).toMatchObject({ code: 0 });
    expect(values(await snmp("snmpwalk", "-cgarden", root))).toEqual([`.${level} = INTEGER: 13`]);
    shed.remove();
    await eventually(() => expect(subagent.subtrees).toEqual([]));
    expect((await snmp("snmpget", "-cgarden", level)).stdout).not.toContain("13");
    expect(errors).toEqual([]);
  });

  test("the master keeps its own groups, whatever is implemented or mounted over them", async () => {
    const { snmp, address } = await startSnmpd({ lines: ["sysName the-host"] });
    const mastersOwn = ["1.3.6.1.2.1.1.5.0", "1.3.6.1.2.1.11.1.0", "1.3.6.1.6.3.10.2.1.1.0"];
    const recorded = [...mastersOwn, "1.3.6.1.2.1.1.99.0", "1.3.6.1.2.1.4.2.0", "1.3.6.1.2.1.17.1.0", level].sort(
      compareOids,
    );
    const varbind = (oid) => oid && { oid, type: "OctetString", value: "ours" };
    const agent = createAgent();
    agent.implement(defineModule("SYSTEM", { sysDescr: scalar("1.3.6.1.2.1.1.1", { type: "OctetString" }) }), {
      sysDescr: "ours",
    });
    agent.mount("1.3", {
      get: (oid) => varbind(recorded.find((other) => other === oid)),
      next: (oid) => varbind(recorded.find((other) => compareOids(other, oid) > 0)),
    });
    await joinForTest(agent, { address });
    const walks = ["1.3.6.1.2.1.1", "1.3.6.1.2.1.4.2", "1.3.6.1.2.1.11", "1.3.6.1.2.1.17", root, "1.3.6.1.6.3.10"];
    const lines = (await Promise.all(walks.map((oid) => snmp("snmpbulkwalk", oid)))).flatMap(values);
    expect(lines).toContain('.1.3.6.1.2.1.1.5.0 = STRING: "the-host"');
    expect(lines.filter((line) => line.includes('"ours"'))).toEqual([
      '.1.3.6.1.2.1.17.1.0 = STRING: "ours"',
      `.${level} = STRING: "ours"`,
    ]);
  });

  test.each(["sync", "async"])("a walk goes on past the NULLs of a mount (%s)", async (kind) => {
    const { snmp, address } = await startSnmpd();
    const varbinds = [null, 1, null, null, 4, null].map((value, i) => {
      return { oid: `${root}.${i}`, type: value === null ? "Null" : "Integer", value };
    });
    const next = (from) => varbinds.find(({ oid }) => compareOids(oid, from) > 0);
    const agent = createAgent();
    agent.mount(root, { get: () => undefined, next: kind === "sync" ? next : async (from) => next(from) });
    await joinForTest(agent, { address });
    expect(values(await snmp("snmpwalk", "-Oqv", root))).toEqual(["1", "4"]);
  });

  test("snmpd and the codec agree in little-endian order too", async () => {
    const { snmp, address } = await startSnmpd();
    const socket = connect(address);
    onTestFinished(() => socket.destroy());
    const receive = async () => decodePdu((await once(socket, "data"))[0]);
    const header = { littleEndian: true, sessionId: 0, transactionId: 0, packetId: 1 };
    socket.write(encodePdu({ ...header, type: "open", timeoutSeconds: 20, id: [], description: "test" }));
    const { sessionId } = await receive();
    const subtree = parseOid(root);
    socket.write(encodePdu({ ...header, sessionId, type: "register", context: "", priority: 127, subtree }));
    expect(await receive()).toMatchObject({ littleEndian: true, error: 0 });

    const getting = snmp("snmpget", "-Oqv", level);
    const get = await receive();
    expect(get).toMatchObject({ littleEndian: true, type: "get", ranges: [{ start: parseOid(level) }] });
    const varbinds = [{ oid: level, type: "Counter64", value: 2n ** 40n + 3n }];
    socket.write(encodePdu({ ...get, ranges: [], type: "response", uptime: 0, error: 0, index: 0, varbinds }));
    expect((await getting).stdout).toBe(`${2n ** 40n + 3n}\n`);
  });
});
