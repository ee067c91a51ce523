import { createClient, createMemoryTransport, ResponseError } from "@varbind/agent-kit/client";
import { createTranslator } from "@varbind/mib-defs";
import { describe, expect, it } from "vitest";
import { alice, clientOf, collect, createHub, hubMib, outcome, root, settle } from "./support.js";

const rows = [
  { slot: 1, portName: "b", power: "on", frames: 10, octets: 1n << 40n },
  { slot: 1, portName: "aa", power: "off", octets: 0n },
  { slot: 10, portName: "a", power: "on", frames: 30, octets: 3n },
];

describe.each([
  ["v1", { version: "v1" }],
  ["v2c", {}],
  ["v3", { user: alice }],
])("a %s client", (version, options) => {
  const setUp = () => {
    const hub = createHub();
    return { ...hub, ...clientOf(hub.agent, options) };
  };

  it("reads by name or OID, one or many", async () => {
    const { client } = setUp();
    const limit = { oid: `${root}.2.0`, type: "Gauge32", value: 5 };
    expect(await client.get("limit.0")).toEqual(limit);
    expect(await client.get([`.${root}.2.0`, "HUB-MIB::limit.0"])).toEqual([limit, limit]);
    expect(await client.getNext("label.0")).toEqual(limit);
    expect(await client.getValue('power.1."aa"')).toBe("off");
    expect(await client.getValue("1.3.6.1.2.1.1.7.0")).toBe(72);
    expect(await client.getValue("label.1")).toBeUndefined();
  });

  it("writes values by their MIB, or with their type", async () => {
    const { client, held } = setUp();
    await client.set({ "label.0": "é", "limit.0": { type: "Gauge32", value: 7 } });
    expect(held).toEqual({ label: "é", limit: 7 });
    expect(await client.set([{ oid: "limit.0", type: "Gauge32", value: 8 }])).toMatchObject([{ value: 8 }]);
  });

  it("gives errors a status, an index and an OID", async () => {
    const error = await setUp()
      .client.set({ "label.0": "x", "limit.0": 100 })
      .catch((thrown) => thrown);
    const status = version === "v1" ? "badValue" : "wrongValue";
    expect(error).toBeInstanceOf(ResponseError);
    expect(error).toMatchObject({ code: "error-status", status, index: 2, oid: `${root}.2.0` });
    expect(error.message).toBe(`127.0.0.1:161 answered ${status} for HUB-MIB::limit.0`);
  });

  it("walks a subtree, an instance, nothing and everything", async () => {
    const { client } = setUp();
    const values = async (name) => (await collect(client.walk(name, { maxRepetitions: 2 }))).map(({ value }) => value);
    expect(await values("power")).toEqual([1, 2, 1]);
    expect(await values("limit.0")).toEqual([5]);
    expect(await values(`${root}.9`)).toEqual([]);
    const all = (await collect(client.walk())).map(({ oid }) => oid);
    expect([all[0], all.at(-1)]).toEqual(["1.3.6.1.2.1.1.1.0", "1.3.6.1.6.3.15.1.1.6.0"]);
    expect((await collect(client.walk("iso"))).map(({ oid }) => oid)).toEqual(all);
  });

  it("reads a sparse table with its indexes decoded", async () => {
    const { client } = setUp();
    const visible = version === "v1" ? rows.map(({ octets, ...row }) => row) : rows;
    expect(await client.table(hubMib.objects.portTable)).toStrictEqual(visible);
    expect(await client.table("portTable", { columns: ["frames", "power"] })).toEqual(
      rows.map(({ octets, ...row }) => row),
    );
  });

  it("stops at a signal, before or during a request", async () => {
    const { client, sent, clock } = clientOf(() => undefined, options);
    await expect(client.get("label.0", { signal: AbortSignal.abort("early") })).rejects.toBe("early");
    const controller = new AbortController();
    const walking = collect(client.walk("hub", { signal: controller.signal }));
    await settle();
    controller.abort("late");
    await expect(walking).rejects.toBe("late");
    clock.advance(10_000);
    expect(sent).toHaveLength(1);
  });

  it("tries again, and then times out", async () => {
    const { client, sent, clock } = clientOf(() => undefined, { ...options, timeout: 2000, retries: 2 });
    const error = await outcome(client.get("label.0"), clock);
    expect(error).toMatchObject({ code: "timeout", message: expect.stringContaining("3 tries of 2000 ms") });
    expect([sent.length, clock.now()]).toEqual([3, 6000]);
  });

  it("fails waiting and later requests when closed", async () => {
    const { client } = clientOf(() => undefined, options);
    const waiting = client.get("label.0").catch((error) => error.code);
    await client.close();
    expect(await waiting).toBe("closed");
    await expect(client.get("label.0")).rejects.toMatchObject({ code: "closed" });
  });
});

describe("a client", () => {
  it("sends GETBULK as asked, but not in v1", async () => {
    const { agent } = createHub();
    const varbinds = await clientOf(agent).client.getBulk(["limit", "power"], { nonRepeaters: 1, maxRepetitions: 2 });
    expect(varbinds.map(({ value }) => value)).toEqual([5, 1, 2]);
    await expect(clientOf(agent, { version: "v1" }).client.getBulk(["power"])).rejects.toThrow(/no GETBULK/);
  });

  it("asks one reply ahead in a walk, and calls that off when the walk is left", async () => {
    const { agent } = createHub();
    const { client, sent, clock } = clientOf((datagram) => (sent.length === 1 ? agent.handle(datagram) : undefined));
    const walk = client.walk(undefined, { maxRepetitions: 5 });
    for await (const _varbind of walk) break;
    clock.advance(10_000);
    await settle();
    expect(sent).toHaveLength(2);
    expect(await walk.next()).toMatchObject({ done: true });
  });

  it("keeps a walk in order when it is asked for several varbinds at once", async () => {
    const { client } = clientOf(createHub().agent);
    const all = await collect(client.walk("hub"));
    const walk = client.walk("hub", { maxRepetitions: 3 });
    const steps = await Promise.all([...all, undefined].map(() => walk.next()));
    expect(steps.map(({ value }) => value)).toEqual([...all, undefined]);
  });

  it.each([
    [{ "limit.0": -1 }, "invalid-value"],
    [{ "limit.0": 1.5 }, "invalid-value"],
    [{ 'frames.1."b"': 2 ** 32 }, "invalid-value"],
    [{ 'power.1."b"': "dim" }, "invalid-value"],
    [{ "label.0": null }, "invalid-value"],
    [{ "limit.0": { type: "Gauge32", value: -1 } }, "invalid-value"],
    [{ "lable.0": "x" }, "unknown-name"],
    [{ "1.3.6.1.2.0": 1 }, "unknown-name"],
  ])("sends nothing for %j", async (values, code) => {
    const { client, sent } = clientOf(createHub().agent);
    await expect(client.set(values)).rejects.toMatchObject({ code });
    expect(sent).toEqual([]);
  });

  it("refuses what is not a table or a column", async () => {
    const { client } = clientOf(createHub().agent);
    await expect(client.table("label")).rejects.toThrow("label is not a table");
    await expect(client.table("portTable", { columns: ["toString"] })).rejects.toThrow(/no column/);
  });

  it.each([
    { port: 0 },
    { timeout: 0 },
    { timeout: Number.NaN },
    { retries: -1 },
    { version: "2c" },
    { version: "v3" },
    { user: alice, community: "public" },
    { user: alice, version: "v2c" },
    { context: "second" },
  ])("refuses the options %j", (options) => {
    expect(() => clientOf(() => undefined, options)).toThrow(expect.objectContaining({ code: "invalid-option" }));
  });
});

describe("the memory transport", () => {
  it("carries many clients to many agents at once", async () => {
    const hubs = Array.from({ length: 50 }, (_, at) => createHub({ system: { name: `hub ${at}` } }));
    await using transport = createMemoryTransport(({ port }) => hubs[port - 1]?.agent);
    const mibs = createTranslator([hubMib]);
    const names = await Promise.all(
      hubs.map((_, at) => createClient({ transport, port: at + 1, mibs }).getValue("1.3.6.1.2.1.1.5.0")),
    );
    expect(names.map((name) => Buffer.from(name).toString())).toEqual(hubs.map((_, at) => `hub ${at}`));
  });

  it("comes from the chosen source, until it is closed", async () => {
    const { agent } = createHub({ communities: { public: { access: "read", from: ["192.0.2.0/24"] } } });
    const transport = createMemoryTransport(agent, { source: { address: "192.0.2.9" } });
    const client = createClient({ transport, mibs: [hubMib] });
    expect(await client.getValue("label.0")).toBe("hub");
    await transport.close();
    await expect(client.get("label.0")).rejects.toMatchObject({ code: "closed" });
  });
});
