import { createAgent, createManualClock, createNotifier } from "@varbind/agent-kit";
import { createMemoryTransport, createReceiver } from "@varbind/agent-kit/client";
import { nodeCrypto } from "@varbind/agent-kit/node";
import { decodeMessage, encodeMessage, fromHex } from "@varbind/snmp-pdu";
import { describe, expect, it, vi } from "vitest";
import { alice, clientOf, createHub, hubMib, outcome, root, seal, secrets, settle, unseal } from "./support.js";

const snmpTraps = "1.3.6.1.6.3.1.1.5";
const portDown = (agent) => agent.notify(hubMib, "portDown", { slot: 2, portName: "a", power: "off" });
const payload = [{ oid: `${root}.3.1.3.2.1.97`, type: "Integer", value: 2 }];

function receiverOf(options = {}) {
  const received = [];
  const dropped = [];
  const clock = createManualClock();
  const receiver = createReceiver({
    communities: ["public"],
    users: { alice: secrets },
    crypto: nodeCrypto,
    clock,
    onNotification: (notification) => received.push(notification),
    onError: ({ code }) => dropped.push(code),
    ...options,
  });
  return { receiver, received, dropped, clock };
}

/** A hub whose notifications reach a receiver, unless `link.isDown`. */
function setUp(targets, options = {}, hub = createHub()) {
  const { receiver, received } = receiverOf();
  const link = { isDown: false, sent: [] };
  const errors = [];
  const route = (target) => ({
    handle: (datagram, source) =>
      link.sent.push({ datagram, target }) && (link.isDown ? undefined : receiver.handle(datagram, source)),
  });
  const transport = createMemoryTransport(route, { source: { address: "192.0.2.1" } });
  hub.agent.on("error", (error) => errors.push(error));
  const notifier = createNotifier(hub.agent, { transport, targets, coldStart: false, ...options });
  const counter = (arc) => hub.agent.read(`1.3.6.1.2.1.11.${arc}.0`).value;
  return { ...hub, notifier, received, link, errors, counter };
}

describe("a notifier", () => {
  it.each([
    [{ version: "v1" }, { type: "trap", version: "v1", enterprise: root, agentAddress: "192.0.2.1" }],
    [{ version: "v1", agentAddress: "192.0.2.7" }, { agentAddress: "192.0.2.7" }],
    [{}, { type: "trap", version: "v2c", community: "public" }],
    [{ type: "inform" }, { type: "inform", version: "v2c" }],
    [{ user: alice }, { type: "trap", user: "alice", securityLevel: "authPriv" }],
    [
      { user: alice, type: "inform" },
      { type: "inform", user: "alice", contextEngineId: fromHex("8000000001ff") },
    ],
  ])("reaches the target %j", async (target, expected) => {
    const { agent, clock, received, link, errors } = setUp([target], {}, createHub({ engineId: "8000000001ff" }));
    clock.advance(1230);
    await portDown(agent);
    expect(received).toMatchObject([{ oid: `${root}.0.7`, uptime: 123, varbinds: payload, ...expected }]);
    expect([link.sent[0].target.port, errors]).toEqual([162, []]);
  });

  it.each([
    [`${root}.0.7`, [], { enterprise: root, genericTrap: 6, specificTrap: 7 }],
    [`${root}.10.7`, [], { enterprise: `${root}.10`, genericTrap: 6, specificTrap: 7 }],
    [`${snmpTraps}.3`, [], { enterprise: snmpTraps, genericTrap: 2, specificTrap: 0 }],
    [`${snmpTraps}.7`, [], { enterprise: snmpTraps, genericTrap: 6, specificTrap: 7 }],
    [
      `${snmpTraps}.6`,
      [{ oid: "1.3.6.1.6.3.1.1.4.3.0", type: "ObjectIdentifier", value: root }],
      { enterprise: root, genericTrap: 5 },
    ],
  ])("translates %s for v1 as RFC 3584 3.2 says", async (oid, varbinds, expected) => {
    const { agent, link } = setUp([{ version: "v1" }]);
    await agent.notify(oid, { varbinds });
    expect(decodeMessage(link.sent[0].datagram).pdu).toMatchObject({ type: "trapV1", varbinds, ...expected });
  });

  it("reports a Counter64 for a v1 target, and still reaches the others", async () => {
    const { agent, received, errors } = setUp([{ version: "v1", host: "old" }, {}]);
    await agent.notify(`${root}.0.8`, { varbinds: [{ oid: `${root}.9.0`, type: "Counter64", value: 1n }] });
    expect(received).toMatchObject([{ version: "v2c" }]);
    expect(errors).toMatchObject([{ code: "counter64-in-v1", message: expect.stringContaining("to old") }]);
  });

  it("sends coldStart first, keeps order, and counts", async () => {
    const { agent, notifier, received, counter } = setUp([{ version: "v1" }], { coldStart: undefined });
    for (const number of [1, 2, 3]) agent.notify(`${root}.0.${number}`);
    await notifier.close();
    await portDown(agent);
    expect(received.map(({ oid }) => oid)).toEqual([`${snmpTraps}.1`, `${root}.0.1`, `${root}.0.2`, `${root}.0.3`]);
    expect([counter(2), counter(29)]).toEqual([4, 4]);
  });

  it("sends authenticationFailure", async () => {
    const { agent, received } = setUp([{}], {}, createHub({ authenticationTraps: true }));
    const { client } = clientOf(agent, { community: "guess" });
    client.get("label.0").catch(() => {});
    await settle();
    expect(received).toMatchObject([{ oid: `${snmpTraps}.5` }]);
  });

  it("repeats an inform until it is acknowledged", async () => {
    const { agent, clock, link, received, errors, counter } = setUp([{ type: "inform" }]);
    link.isDown = true;
    const sending = portDown(agent);
    await settle();
    clock.advance(1000);
    link.isDown = false;
    await outcome(sending, clock);
    expect([link.sent.length, received.length, errors]).toEqual([3, 1, []]);
    expect([counter(1), counter(2), counter(18), counter(29)]).toEqual([1, 3, 1, 0]);
  });

  it("tells onError of an inform that gave up or was cut off", async () => {
    const onError = vi.fn();
    const target = { type: "inform", retries: 1 };
    const { agent, clock, link, notifier, errors } = setUp([target], { onError });
    link.isDown = true;
    await outcome(portDown(agent), clock);
    portDown(agent);
    await notifier.close();
    expect(onError.mock.calls).toMatchObject([
      [{ code: "timeout" }, { oid: `${root}.0.7` }, target],
      [{ code: "closed" }, {}, target],
    ]);
    expect(errors).toEqual([]);
  });

  it("reports an inform that was answered with an error", async () => {
    const refuse = (datagram) => {
      const message = decodeMessage(datagram);
      return encodeMessage({ ...message, pdu: { ...message.pdu, type: "response", errorStatus: 1 } });
    };
    const { agent, errors } = setUp([{ type: "inform" }], { transport: createMemoryTransport({ handle: refuse }) });
    await portDown(agent);
    expect(errors).toMatchObject([{ code: "error-status", cause: { status: "tooBig" } }]);
  });

  it("bounds the informs that wait", async () => {
    const { agent, link, errors, notifier } = setUp([{ type: "inform" }]);
    link.isDown = true;
    for (let count = 0; count < 1025; count++) portDown(agent);
    await settle();
    expect(errors).toMatchObject([{ code: "too-many-requests" }]);
    await notifier.close();
  });

  it("asks a function for targets each time, and discovers each once", async () => {
    let ports = [];
    const { agent, link } = setUp(() => ports.map((port) => ({ port, type: "inform", user: { ...alice } })));
    await portDown(agent);
    ports = [1, 2];
    await portDown(agent);
    ports = [2];
    await portDown(agent);
    expect(link.sent.map(({ target }) => target.port)).toEqual([1, 2, 1, 2, 2]);
  });

  it("goes on when that function throws or names a bad target", async () => {
    const targets = vi.fn(() => [{ port: 0 }, {}]);
    targets.mockImplementationOnce(() => JSON.parse("{"));
    const { agent, errors, received } = setUp(targets, { coldStart: true });
    await portDown(agent);
    expect(errors.map(({ code }) => code)).toEqual(["handler-failed", "invalid-option"]);
    expect(received).toHaveLength(1);
  });

  it("looks a target's name up again after that failed", async () => {
    const { receiver, received } = receiverOf();
    const resolve = vi.fn().mockRejectedValueOnce(new Error("no name server")).mockResolvedValue("127.0.0.1");
    const { agent, errors } = setUp([{ host: "manager.test" }], {
      transport: { ...createMemoryTransport(receiver), resolve },
    });
    for (const _time of [1, 2, 3]) await portDown(agent);
    expect([errors.length, received.length, resolve.mock.calls.length]).toEqual([1, 2, 2]);
  });

  it("names the context in v3", async () => {
    const { agent, received } = setUp([{ user: alice }, { user: alice, type: "inform" }, {}]);
    await agent.notify(`${root}.0.1`, { context: "second" });
    expect(received.map(({ context }) => context).sort()).toEqual(["", "second", "second"]);
  });

  it.each([{ version: "v1", type: "inform" }, { type: "report" }, { user: alice }])(
    "refuses the target %j",
    (target) => {
      expect(() => setUp([target], {}, { agent: createAgent() })).toThrow(
        expect.objectContaining({ code: "invalid-option" }),
      );
    },
  );
});

describe("a receiver", () => {
  const uptime = { oid: "1.3.6.1.2.1.1.3.0", type: "TimeTicks", value: 5 };
  const name = { oid: "1.3.6.1.6.3.1.1.4.1.0", type: "ObjectIdentifier", value: `${root}.0.7` };
  const pdu = (type, varbinds = [uptime, name]) => ({ type, requestId: 3, errorStatus: 0, errorIndex: 0, varbinds });
  const v2c = (type, varbinds = undefined, community = "public") =>
    encodeMessage({ version: "v2c", community, pdu: pdu(type, varbinds) });
  const engineId = fromHex("8000000001ff");
  const v3 = (changes = {}, user = alice) => {
    const header = {
      messageId: 1,
      maxSize: 1500,
      level: "authPriv",
      reportable: false,
      engineBoots: 4,
      engineTime: 1000,
    };
    const names = { engineId, userName: user.name, contextEngineId: engineId, contextName: "" };
    return seal({ version: "v3", ...header, ...names, pdu: pdu("trap"), ...changes }, user);
  };
  const trapV1 = {
    type: "trapV1",
    enterprise: root,
    agentAddress: "0.0.0.0",
    specificTrap: 0,
    timestamp: 0,
    varbinds: [],
  };

  it.each([
    ["unknown-community", v2c("inform", undefined, "guess")],
    ["invalid-notification", v2c("get")],
    ["invalid-notification", v2c("trap", [uptime])],
    ["invalid-notification", encodeMessage({ version: "v1", community: "public", pdu: { ...trapV1, genericTrap: 7 } })],
    ["truncated", v2c("trap").subarray(0, 20)],
    ["unknown-user", v3({}, { ...alice, name: "mallory" })],
    ["wrong-digest", v3({}, { ...alice, authPassword: "another-one" })],
    ["decryption-error", v3({}, { ...alice, privPassword: "another-one" })],
    ["unsupported-security-level", v3({ level: "noAuthNoPriv" })],
    ["unsupported-security-level", v3({ level: "authNoPriv" })],
    ["not-in-time-window", v3({ engineBoots: 0x7fffffff })],
  ])("drops a datagram in silence for %s", (code, datagram) => {
    const { receiver, received, dropped } = receiverOf();
    expect(receiver.handle(datagram)).toBeUndefined();
    expect([received, dropped]).toEqual([[], [code]]);
  });

  it("takes nothing by default, even if onError throws", () => {
    const onNotification = vi.fn();
    const receiver = createReceiver({ onNotification, onError: () => JSON.parse("{") });
    expect([v2c("inform"), v3()].map((datagram) => receiver.handle(datagram))).toEqual([undefined, undefined]);
    expect(onNotification).not.toHaveBeenCalled();
  });

  it("finds snmpTrapOID out of place or without sysUpTime", () => {
    const { receiver, received } = receiverOf();
    receiver.handle(v2c("trap", [name, ...payload, uptime]));
    receiver.handle(v2c("trap", [name]));
    expect(received).toMatchObject([
      { uptime: 5, varbinds: payload },
      { uptime: 0, oid: name.value },
    ]);
  });

  it("acknowledges an inform only once it is handled", async () => {
    const onNotification = vi.fn().mockRejectedValueOnce(new Error("full")).mockResolvedValue(undefined);
    const { receiver, dropped } = receiverOf({ onNotification });
    expect(await receiver.handle(v2c("inform"))).toBeUndefined();
    expect(decodeMessage(await receiver.handle(v2c("inform"))).pdu).toEqual(pdu("response"));
    expect(dropped).toEqual(["handler-failed"]);
  });

  it("keeps each sender's time, and drops a replayed trap outside the window", () => {
    const { receiver, received, clock } = receiverOf();
    const isTaken = (datagram) => !receiver.handle(datagram) && received.splice(0).length === 1;
    expect(isTaken(v3({ engineBoots: 9 }, { ...alice, authPassword: "another-one" }))).toBe(false);
    expect([v3(), v3({ engineTime: 850 }), v3({ engineTime: 849 })].map(isTaken)).toEqual([true, true, false]);
    clock.advance(151_000);
    expect(isTaken(v3())).toBe(false);
    const later = [{ engineBoots: 5, engineTime: 0 }, { engineTime: 1151 }, { engineId: fromHex("8000000001ee") }];
    expect(later.map((changes) => isTaken(v3(changes)))).toEqual([true, false, true]);
  });

  it("tells an inform for another engine its own ID, and reports what is no notification", async () => {
    const { receiver, received } = receiverOf({ engineId: "8000000001aa" });
    expect(unseal(receiver.handle(v3({ pdu: pdu("inform"), reportable: true })))).toMatchObject({
      engineId: fromHex("8000000001aa"),
      pdu: { varbinds: [{ oid: "1.3.6.1.6.3.15.1.1.4.0" }] },
    });
    await expect(clientOf(receiver, { user: alice }).client.get("label.0")).rejects.toThrow(/check the port/);
    expect(received).toEqual([]);
  });
});
