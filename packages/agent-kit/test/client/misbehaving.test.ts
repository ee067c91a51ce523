import { createManualClock } from "@varbind/agent-kit";
import { decodeMessage, encodeMessage, fromHex } from "@varbind/snmp-pdu";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { alice, clientOf, collect, createHub, memoryState, outcome, root, seal, unseal } from "./support.js";

const at = (arc) => ({ oid: `${root}.${arc}`, type: "Integer", value: 1 });
const end = (oid) => ({ oid, type: "EndOfMibView", value: null });
const arcOf = ({ oid }) => Number(oid.slice(root.length + 1));
const tooBig = { errorStatus: 1, varbinds: [] };

/** A v2c device whose responses are what `answer` makes of each PDU. */
const device = (answer) => (datagram) => {
  const message = decodeMessage(datagram);
  const { requestId } = message.pdu;
  return encodeMessage({
    ...message,
    pdu: { type: "response", requestId, errorStatus: 0, errorIndex: 0, ...answer(message.pdu) },
  });
};

/** One that goes from arc to arc as `next` says, from 0. */
const chain = (next) =>
  device(({ varbinds: [asked], maxRepetitions = 1 }) => {
    const varbinds = [];
    for (let last = asked; varbinds.length < maxRepetitions && last.type !== "EndOfMibView"; varbinds.push(last)) {
      last = next[arcOf(last)] ? at(next[arcOf(last)]) : end(last.oid);
    }
    return { varbinds };
  });

/** A real agent, with `change` between it and the client. */
const tampered = (agent, change) =>
  device((pdu) => {
    const ask = (asked) =>
      decodeMessage(agent.handle(encodeMessage({ version: "v2c", community: "public", pdu: asked }))).pdu;
    return change(pdu, ask);
  });

describe("OIDs out of order", () => {
  it.each([
    ["repeat", { 0: 1, 1: 2, 2: 2 }, [1, 2], 2],
    ["go backwards", { 0: 2, 2: 10, 10: 9, 9: 11 }, [2, 10], 9],
  ])("that %s stop a walk with an error, after what was good", async (_name, next, good, bad) => {
    for (const maxRepetitions of [0, 1, 25]) {
      const seen = [];
      const walking = async () => {
        for await (const varbind of clientOf(chain(next)).client.walk(root, { maxRepetitions }))
          seen.push(arcOf(varbind));
      };
      await expect(walking()).rejects.toMatchObject({ code: "oid-not-increasing", oid: `${root}.${bad}` });
      expect(seen).toEqual(good);
    }
  });

  it("that fall before the subtree are an error too, not its end", async () => {
    const { client } = clientOf(device(() => ({ varbinds: [{ ...at(1), oid: "1.3.6" }] })));
    await expect(collect(client.walk(root))).rejects.toMatchObject({ code: "oid-not-increasing" });
  });

  it("can be allowed: every reachable object comes once, and the walk ends", async () => {
    const property = fc.asyncProperty(
      fc.array(fc.nat(12), { minLength: 13, maxLength: 13 }),
      fc.nat(6),
      async (next, maxRepetitions) => {
        const reachable = new Set();
        for (let arc = next[0]; arc && !reachable.has(arc); arc = next[arc]) reachable.add(arc);
        const walk = clientOf(chain(next)).client.walk(root, { allowDisorder: true, maxRepetitions });
        expect((await collect(walk)).filter(({ oid }) => oid !== root).map(arcOf)).toEqual([...reachable]);
      },
    );
    await fc.assert(property, { seed: 3416, numRuns: 200 });
  });
});

describe("replies of the wrong size", () => {
  const { agent } = createHub();
  const whole = () => collect(clientOf(agent).client.walk(root));

  it("an empty one is an error, not the end", async () => {
    const { client, sent } = clientOf(device(() => ({ varbinds: [] })));
    await expect(collect(client.walk(root))).rejects.toMatchObject({ code: "invalid-reply" });
    await expect(client.get("label.0")).rejects.toThrow("0 varbinds when asked for 1");
    expect(sent).toHaveLength(3);
  });

  it.each([0, 1, 3])("a GETBULK cut to %i varbinds loses nothing", async (count) => {
    const cut = (pdu, ask) => ({ varbinds: ask(pdu).varbinds.slice(0, pdu.type === "getBulk" ? count : 1) });
    expect(await collect(clientOf(tampered(agent, cut)).client.walk(root))).toEqual(await whole());
  });

  it("tooBig halves a walk's GETBULK, and the walk keeps the size", async () => {
    const sizes = [];
    const limit = (pdu, ask) => (sizes.push(pdu.maxRepetitions) && pdu.maxRepetitions > 4 ? tooBig : ask(pdu));
    expect(await collect(clientOf(tampered(agent, limit)).client.walk(root))).toEqual(await whole());
    expect(sizes).toEqual([25, 12, 6, 3, 3, 3, 3]);
  });

  it("tooBig halves a GET, and an error's index counts from the whole", async () => {
    const limit = ({ varbinds }) => {
      const errorIndex = varbinds.findIndex((varbind) => arcOf(varbind) === 99) + 1;
      return varbinds.length > 2 ? tooBig : { varbinds, errorIndex, errorStatus: errorIndex && 5 };
    };
    const get = (...arcs) => clientOf(device(limit)).client.get(arcs.map((arc) => `${root}.${arc}`));
    expect((await get(1, 2, 3, 4, 5, 6, 7)).map(arcOf)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    await expect(get(1, 2, 3, 4, 5, 99, 7)).rejects.toMatchObject({ status: "genErr", index: 6, oid: `${root}.99` });
    await expect(get(1, 99, 3, 4, 5)).rejects.toMatchObject({ index: 2 });
  });

  it("tooBig for one varbind, or for a SET, is an error", async () => {
    const { client, sent } = clientOf(device(() => tooBig));
    await expect(client.set({ "label.0": "x", "limit.0": 1 })).rejects.toMatchObject({ status: "tooBig", index: 0 });
    expect(sent).toHaveLength(1);
    await expect(client.get(["label.0", "limit.0"])).rejects.toMatchObject({ status: "tooBig", oid: `${root}.1.0` });
    await expect(collect(client.walk(root))).rejects.toMatchObject({ status: "tooBig" });
  });
});

describe("replies with the wrong content", () => {
  it("a GET answered for another OID, or with an unknown status, is an error", async () => {
    await expect(clientOf(device(() => ({ varbinds: [at(5)] }))).client.get("label.0")).rejects.toThrow(/when asked/);
    const odd = clientOf(device(() => ({ errorStatus: 77, errorIndex: 9, varbinds: [] }))).client.getValue("label.0");
    await expect(odd).rejects.toMatchObject({
      status: "genErr",
      index: 0,
      message: expect.stringContaining("error 77"),
    });
  });

  it("a table takes mixed-up numbers, and tells of cells that it cannot take", async () => {
    const cell = (suffix, type, value) => ({ oid: `${root}.3.1.${suffix}`, type, value });
    const varbinds = [
      cell("3.1.1.97", "OctetString", "on"),
      cell("3.2.9.97", "Integer", 1),
      cell("3.3.1.97", "Integer", 7),
      cell("4.1.1.97", "Gauge32", 4),
      cell("4.3.1.97", "Null", null),
      cell("5.1.1.97", "Counter32", 5),
      cell("30.1.1.97", "Integer", 1),
      end(root),
    ];
    const { client } = clientOf(device(() => ({ varbinds })));
    await expect(client.table("portTable")).rejects.toMatchObject({ code: "wrong-type", oid: varbinds[0].oid });
    const codes = [];
    expect(await client.table("portTable", { onSkipped: ({ code }) => codes.push(code) })).toStrictEqual([
      { slot: 1, portName: "a", frames: 4, octets: 5n },
      { slot: 3, portName: "a", power: 7 },
    ]);
    expect(codes).toEqual(["wrong-type", "invalid-index"]);
  });
});

describe.each([
  ["v2c", {}],
  ["v3", { user: alice }],
])("%s replies at the wrong time or place", (_version, options) => {
  /** The test decides when each reply arrives, and from where. */
  async function network(more = {}) {
    const { agent, held } = createHub();
    const replies = [];
    const listeners = new Set();
    const deliver = (datagram, source = { address: "127.0.0.1", port: 161 }) => {
      for (const listener of listeners) listener(datagram, source);
    };
    let holding = false;
    const transport = {
      send: async (datagram) => (holding ? replies.push(agent.handle(datagram)) : deliver(agent.handle(datagram))),
      subscribe: (listener) => listeners.add(listener) && (() => listeners.delete(listener)),
    };
    const clock = createManualClock();
    const { client } = clientOf(agent, { ...options, transport, clock, ...more });
    await client.get("label.0");
    holding = true;
    return { client, clock, held, replies, deliver, listeners };
  }

  it("a late one to the first try counts, and its duplicates answer nothing else", async () => {
    const { client, clock, held, replies, deliver, listeners } = await network();
    const first = client.getValue("label.0");
    clock.advance(1000);
    deliver(replies[0]);
    expect(await first).toBe("hub");
    held.label = "newer";
    const second = client.getValue("label.0");
    for (const reply of [replies[0], replies[1], replies[2], replies[2]]) deliver(reply);
    expect(await second).toBe("newer");
    expect(listeners.size).toBe(0);
  });

  it("ones in another order find their requests, past any noise", async () => {
    const { client, replies, deliver } = await network();
    const both = Promise.all([client.getValue("label.0"), client.getValue("limit.0")]);
    const damaged = replies[0].with(-5, 0xff);
    for (const reply of [new Uint8Array(0), fromHex("3003020101"), damaged, replies[1], replies[0]]) deliver(reply);
    expect(await both).toEqual(["hub", 5]);
  });

  it.each([
    { address: "127.0.0.2", port: 161 },
    { address: "127.0.0.1", port: 162 },
  ])("one from %j needs an option", async (source) => {
    const results = [];
    for (const acceptAnySource of [false, true]) {
      const { client, clock, replies, deliver } = await network({ acceptAnySource });
      const reading = client.getValue("label.0");
      deliver(replies[0], source);
      results.push(await outcome(reading, clock));
    }
    const message = expect.stringContaining(`It came from ${source.address} port ${source.port}`);
    expect(results).toMatchObject([{ code: "timeout", message }, "hub"]);
  });

  it("an echo of the request is no reply", async () => {
    const { agent } = createHub();
    let isEcho = false;
    const { client, clock } = clientOf((datagram) => (isEcho ? datagram : agent.handle(datagram)), options);
    await client.get("label.0");
    isEcho = true;
    expect((await outcome(client.get("label.0"), clock)).message).toMatch(/ignored: It is a (v2c )?get/);
  });
});

describe("SNMPv3 devices", () => {
  /** A client of `peer.agent`, whose replies go through `peer.change` as plain data. */
  function setUp(hub = createHub(), options = {}) {
    const peer = { agent: hub.agent, change: (reply, _request) => reply };
    const handle = (datagram) => seal(peer.change(unseal(peer.agent.handle(datagram)), unseal(datagram)));
    const made = clientOf(handle, { user: alice, clock: hub.clock, ...options });
    const log = () => made.sent.splice(0).map((datagram) => unseal(datagram));
    return { ...made, ...hub, peer, log };
  }
  const report = (reply, arc, changes = {}) => ({
    ...reply,
    level: "noAuthNoPriv",
    pdu: { ...reply.pdu, type: "report", varbinds: [{ oid: `1.3.6.1.6.3.${arc}`, type: "Counter32", value: 1 }] },
    ...changes,
  });
  const once = (peer, change) => {
    peer.change = (reply) => {
      peer.change = (same) => same;
      return change(reply);
    };
  };

  it("are discovered once, and their time is kept up", async () => {
    const { client, clock, log } = setUp();
    await client.get("label.0");
    clock.advance(1_000_000);
    await client.get("label.0");
    expect(log().map(({ userName, engineTime }) => [userName, engineTime])).toEqual([
      ["", 0],
      ["alice", 0],
      ["alice", 1000],
    ]);
  });

  it.each([
    ["15.1.1.1.0", "unsupported-security-level", /security level/],
    ["15.1.1.2.0", "not-in-time-window", /boots and time/],
    ["15.1.1.3.0", "unknown-user", /user name/],
    ["15.1.1.4.0", "unknown-engine-id", /engine ID/],
    ["15.1.1.5", "wrong-digest", /authentication pass phrase/],
    ["15.1.1.6.0", "decryption-error", /privacy pass phrase/],
    ["12.1.5.0", "unknown-context", /context name/],
    ["99.0", "report", /unknown report/],
  ])("a report of %s with an unrelated request-id is the error %s", async (arc, code, message) => {
    const { client, peer } = setUp();
    peer.change = (reply) => report({ ...reply, pdu: { ...reply.pdu, requestId: 0x7fffffff } }, arc);
    await expect(client.get("label.0")).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it("a report with no engine ID is still understood", async () => {
    const { client, peer } = setUp();
    await client.get("label.0");
    once(peer, (reply) => report(reply, "15.1.1.3.0", { engineId: new Uint8Array(0) }));
    await expect(client.get("label.0")).rejects.toMatchObject({ code: "unknown-user" });
  });

  it("discovery that gives boots and time 0 costs one more round", async () => {
    const { client, clock, peer, log } = setUp();
    clock.advance(900_000);
    once(peer, (reply) => ({ ...reply, engineBoots: 0, engineTime: 0 }));
    expect(await client.getValue("label.0")).toBe("hub");
    expect(log().map(({ engineTime }) => engineTime)).toEqual([0, 0, 900]);
  });

  it("discovery with no engine ID is ignored", async () => {
    const { client, clock, peer } = setUp();
    peer.change = (reply) => ({ ...reply, engineId: new Uint8Array(0) });
    expect((await outcome(client.get("label.0"), clock)).message).toContain("no engine ID");
  });

  it.each([
    ["a new engine ID", () => undefined],
    ["the next boots", (state) => state],
    ["boots that were forgotten", (state) => memoryState(new Map([...state.entries, ["usm/engineBoots", "0"]]))],
  ])("a restart with %s is ridden out, and a SET is applied once", async (_name, keep) => {
    const state = memoryState();
    const { client, clock, peer, log } = setUp(createHub({ state }));
    clock.advance(900_000);
    await client.get("label.0");
    const restarted = createHub({ state: keep(state) });
    const statuses = [];
    restarted.agent.on("set", ({ status }) => statuses.push(status));
    peer.agent = restarted.agent;
    await client.set({ "label.0": "again" });
    expect(statuses).toEqual(["noError"]);
    log();
    expect(await client.getValue("label.0")).toBe("again");
    expect(log()).toHaveLength(1);
  });

  it("a given engine ID needs no discovery, and no other is taken", async () => {
    const engineId = "80001f880474657374";
    const { client, peer, log } = setUp(createHub({ engineId }), { engineId });
    await client.get("label.0");
    expect(log().map(({ userName }) => userName)).toEqual(["alice", "alice"]);
    peer.agent = createHub().agent;
    await expect(client.get("label.0")).rejects.toMatchObject({ code: "unknown-engine-id" });
  });

  it("the time of an unauthenticated report is never stored, and never signs a SET", async () => {
    const { client, peer, log } = setUp();
    await client.get("label.0");
    const forged = { engineBoots: 500, engineTime: 77 };
    const forge = (reply) => report(reply, "15.1.1.2.0", forged);
    peer.change = forge;
    await expect(client.set({ "label.0": "x" })).rejects.toMatchObject({ code: "not-in-time-window" });
    expect(
      new Set(
        log()
          .filter(({ engineBoots }) => engineBoots === 500)
          .map(({ pdu }) => pdu.type),
      ),
    ).toEqual(new Set(["get"]));
    peer.change = (reply) => reply;
    await client.get("label.0");
    expect(log()).toMatchObject([{ engineBoots: 1, engineTime: 0 }]);
  });

  it.each(["0", "9"])(
    "a device that never signs its time reports works after a restart from boots %s",
    async (boots) => {
      const state = memoryState(
        new Map([
          ["usm/engineId", "8000000001ff"],
          ["usm/engineBoots", "4"],
        ]),
      );
      const { client, peer } = setUp(createHub({ state }));
      await client.get("label.0");
      state.entries.set("usm/engineBoots", boots);
      peer.agent = createHub({ state }).agent;
      peer.change = (reply) => (reply.pdu.type === "report" ? { ...reply, level: "noAuthNoPriv" } : reply);
      await client.set({ "label.0": "x" });
      expect(await client.getValue("label.0")).toBe("x");
    },
  );

  it("a forged engine ID is not kept", async () => {
    const { client, peer, log } = setUp();
    await client.get("label.0");
    const [, { engineId }] = log();
    once(peer, (reply) => report(reply, "15.1.1.4.0", { engineId: fromHex("8000000001ff") }));
    await client.get("label.0");
    await client.get("label.0");
    expect(log().at(-1).engineId).toEqual(engineId);
  });

  it.each([
    [{ level: "noAuthNoPriv" }, /security level is noAuthNoPriv/],
    [{ level: "authNoPriv" }, /security level is authNoPriv/],
    [{ userName: "bob" }, /another engine or user/],
    [{ engineId: fromHex("8000000001ff") }, /wrong-digest/],
    [{ contextName: "other" }, /another context/],
    [{ engineBoots: 0 }, /time window/],
    [{ engineTime: 700 }, /time window/],
    [{ pdu: { type: "response", requestId: -1, errorStatus: 0, errorIndex: 0, varbinds: [] } }, /another request/],
  ])("a response changed by %j is ignored", async (changes, message) => {
    const { client, clock, peer } = setUp();
    clock.advance(900_000);
    await client.get("label.0");
    peer.change = (reply) => ({ ...reply, ...changes });
    expect(await outcome(client.get("label.0"), clock)).toMatchObject({
      code: "timeout",
      message: expect.stringMatching(message),
    });
  });

  it("each try has its own msgID and the same request-id", async () => {
    const { client, clock, peer, log } = setUp(createHub(), { contextEngineId: "8000000006" });
    await client.get("label.0");
    log();
    once(peer, (reply) => ({ ...reply, messageId: 0 }));
    expect(await outcome(client.getValue("label.0"), clock)).toBe("hub");
    const [first, second] = log();
    expect(second.messageId).not.toBe(first.messageId);
    expect(second.pdu.requestId).toBe(first.pdu.requestId);
  });
});
