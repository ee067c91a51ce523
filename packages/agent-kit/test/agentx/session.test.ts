import { once } from "node:events";
import { chmodSync } from "node:fs";
import { createServer } from "node:net";
import { createAgent, createManualClock } from "varbind/agent-kit";
import { joinMaster } from "varbind/agent-kit/agentx";
import { describe, expect, onTestFinished, test } from "vitest";
import { encodePdu } from "../../src/agentx/encode.js";
import { parseAddress } from "../../src/agentx/options.js";
import {
  createLamp,
  eventually,
  joinedLamp,
  joinForTest,
  lampMib,
  level,
  range,
  root,
  socketPath,
  startMockMaster,
} from "./support.js";

const getLevel = { type: "get", ranges: [range(level)] };
const nothing = { get: () => undefined, next: () => undefined };
const refusing = (type, status) => (pdu) => (pdu.type === type ? status : undefined);

describe("options", () => {
  test.each([
    ["/run/agentx", { path: "/run/agentx" }],
    ["unix:./a:b", { path: "./a:b" }],
    ["tcp:master.example:7050", { host: "master.example", port: 7050 }],
    ["TCP:127.0.0.1", { host: "127.0.0.1", port: 705 }],
    ["tcp6:[::1]:7050", { host: "::1", port: 7050 }],
    ["tcp:7050", { host: "localhost", port: 7050 }],
  ])("%s is an address", (address, target) => {
    expect(parseAddress(address)).toEqual(target);
  });

  test.each(["", "705", "localhost:705", "udp:127.0.0.1:705", "tcp:", "tcp:a:70000", "unix:", undefined])(
    "%s is not",
    (address) => expect(() => parseAddress(address)).toThrow(expect.objectContaining({ code: "invalid-option" })),
  );

  test.each([{ priority: 0 }, { timeout: Number.NaN }, { maxPduSize: 1 }])("%o is refused", async (options) => {
    const joining = joinMaster(createAgent(), { address: socketPath(), ...options });
    await expect(joining).rejects.toMatchObject({ code: "invalid-option" });
  });
});

describe("joining", () => {
  test("opens, registers and closes in order", async () => {
    const { master, subagent, problems } = await joinedLamp({
      agent: { system: { description: "Lamp" } },
      priority: 9,
    });
    expect(subagent).toMatchObject({ address: master.address, connected: true, subtrees: { length: 2 } });
    await Promise.all([subagent.close(), subagent[Symbol.asyncDispose]()]);
    expect(master.received).toMatchObject([
      { type: "open", description: "Lamp", timeoutSeconds: 6 },
      { type: "register", sessionId: master.sessionId, priority: 9 },
      { type: "register" },
      { type: "close", reason: 5 },
    ]);
    expect({ problems, connected: subagent.connected }).toEqual({ problems: [], connected: false });
  });

  test("backs off to 5 s, reports the outage once, and gives up when aborted", async () => {
    const delays = [];
    const controller = new AbortController();
    const schedule = (delay, callback) => {
      const isPause = delay !== 9999;
      if (isPause) setImmediate(delays.push(delay) < 8 ? callback : () => controller.abort("enough"));
      return () => {};
    };
    const problems = [];
    const joining = joinMaster(createAgent({ clock: { now: Date.now, schedule } }), {
      address: socketPath(),
      timeout: 9999,
      signal: controller.signal,
      onDisconnect: (problem) => problems.push(problem),
    });
    await expect(joining).rejects.toBe("enough");
    expect(delays).toEqual([100, 200, 400, 800, 1600, 3200, 5000, 5000]);
    expect(problems).toMatchObject([{ code: "master-unavailable", message: expect.stringContaining("ENOENT") }]);
  });

  test("can be aborted while the master is silent", async () => {
    const { address } = await startMockMaster({ verdict: () => "silence" });
    const joining = joinMaster(createAgent(), { address, signal: AbortSignal.timeout(20) });
    await expect(joining).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test.each([
    ["open", "openFailed", "session-refused"],
    ["register", "requestDenied", "registration-refused"],
  ])("rejects when %s is answered with %s, and leaves nothing behind", async (type, status, code) => {
    const master = await startMockMaster({ verdict: refusing(type, status) });
    const { agent, errors } = createLamp();
    const joining = joinMaster(agent, { address: master.address });
    await expect(joining).rejects.toMatchObject({ code, message: expect.stringContaining(status) });
    await eventually(() => expect(master.socket.destroyed).toBe(true));
    await agent.notify(`${root}.0.1`);
    expect(errors).toEqual([]);
  });

  test("names ten more refused subtrees, and counts the rest", async () => {
    const { address } = await startMockMaster({ verdict: refusing("register", "requestDenied") });
    const agent = createAgent();
    for (let arc = 1; arc <= 13; arc++) agent.mount(`${root}.${arc}`, nothing);
    await expect(joinMaster(agent, { address })).rejects.toThrow(`${root}.10, ${root}.11 and 2 more`);
  });

  test("rejects when something else listens there", async () => {
    const address = socketPath();
    const server = createServer((socket) => socket.on("error", () => {}).end("HTTP/1.1 400 Bad Request\r\n\r\n"));
    await once(server.listen(address), "listening");
    onTestFinished(() => void server.close());
    await expect(joinMaster(createAgent(), { address })).rejects.toMatchObject({ code: "invalid-pdu" });
  });

  test("rejects when the socket is not ours to use", async () => {
    const { address } = await startMockMaster();
    chmodSync(address, 0);
    // Root may open anything.
    if (process.geteuid() === 0) {
      process.seteuid(65_534);
      onTestFinished(() => process.seteuid(0));
    }
    await expect(joinMaster(createAgent(), { address })).rejects.toMatchObject({ code: "master-denied" });
  });
});

describe("a session", () => {
  test("answers what it cannot serve with an error, and goes on", async () => {
    const { master, errors } = await joinedLamp();
    expect((await master.ask({ ...getLevel, sessionId: 7 })).status).toBe("notOpen");
    expect((await master.ask({ type: "ping" })).status).toBe("processingError");
    const damaged = master.pdu(getLevel);
    master.socket.write(encodePdu(damaged).fill(99, 20, 21));
    expect((await master.responseTo(damaged)).status).toBe("parseError");
    master.send({ type: "response", uptime: 0, error: 0, index: 0, varbinds: [] });
    expect((await master.ask(getLevel)).status).toBe("noError");
    expect(errors).toMatchObject([{ code: "invalid-pdu" }]);
  });

  test("ends at a PDU over the limit, and another begins", async () => {
    const { master, problems } = await joinedLamp({ maxPduSize: 100 });
    master.send({ type: "get", ranges: Array(9).fill(range(level)) });
    await eventually(() => expect(master.ofType("register")).toHaveLength(4));
    expect(problems).toMatchObject([{ code: "message-too-large" }]);
    expect(master.ofType("close")).toMatchObject([{ reason: 2 }]);
    expect((await master.ask(getLevel)).status).toBe("noError");
  });

  test("ends when the master stops reading", async () => {
    const { master, problems } = await joinedLamp({ handlers: { lampBlob: new Uint8Array(60_000) } });
    master.socket.pause();
    for (let i = 0; i < 400; i++) master.send({ type: "get", ranges: [range(`${root}.1.9.0`)] });
    await eventually(() => expect(problems[0]?.message).toContain("has stopped reading"));
  });

  test.each([
    ["silence", "did not answer within 10000 ms"],
    ["notOpen", "answered a Ping with notOpen"],
  ])("ends when a Ping meets %s", async (status, reason) => {
    const clock = createManualClock();
    const { master, problems } = await joinedLamp({ agent: { clock } });
    master.verdict = refusing("ping", status);
    clock.advance(15_000);
    await eventually(() => expect(master.ofType("ping")).toHaveLength(1));
    if (status === "silence") clock.advance(10_000);
    await eventually(() => expect(problems[0]?.message).toContain(reason));
  });

  test("reports a later refusal once, and tries again with each Ping", async () => {
    const { master, agent, subagent, errors } = await joinedLamp({ pingInterval: 5 });
    master.verdict = refusing("register", "unsupportedContext");
    agent.mount(`${root}.5`, nothing, { context: "shed" });
    await eventually(() => expect(master.ofType("register").length).toBeGreaterThan(4));
    master.verdict = () => undefined;
    await eventually(() => expect(subagent.subtrees).toContainEqual({ oid: `${root}.5`, context: "shed" }));
    expect(errors).toMatchObject([
      { code: "registration-refused", message: expect.stringContaining('context "shed"') },
    ]);
  });

  test("a refusal after a restart costs only its own subtree", async () => {
    const { master, subagent, errors } = await joinedLamp();
    master.verdict = (pdu) => (pdu.subtree?.at(-1) === 1 ? "duplicateRegistration" : undefined);
    master.socket.destroy();
    await eventually(() => expect(errors).toMatchObject([{ code: "registration-refused", oid: `${root}.1` }]));
    expect(subagent.subtrees).toEqual([{ oid: `${root}.2`, context: "" }]);
  });

  test("a callback that throws is an error event", async () => {
    const { errors } = await joinedLamp({ onConnect: () => JSON.parse("{") });
    expect(errors).toMatchObject([{ code: "handler-failed", message: expect.stringContaining("onConnect") }]);
  });
});

describe("notifications", () => {
  test("carry their context, and a refusal is an error event", async () => {
    const { master, agent, errors } = await joinedLamp();
    master.verdict = refusing("notify", "processingError");
    await agent.notify(lampMib, "lampFailed", { lampName: "porch" }, { context: "shed" });
    expect(master.ofType("notify")).toMatchObject([{ context: "shed", varbinds: [{ value: `${root}.0.1` }, {}] }]);
    expect(errors).toMatchObject([{ code: "notification-refused", oid: `${root}.0.1` }]);
  });

  test("are reported as lost while the master is away", async () => {
    const { agent, errors } = createLamp({ clock: createManualClock() });
    const master = await startMockMaster();
    const subagent = await joinForTest(agent, { address: master.address });
    master.socket.destroy();
    await eventually(() => expect(subagent.connected).toBe(false));
    await agent.notify(`${root}.0.1`);
    expect(errors).toMatchObject([{ code: "master-unavailable", oid: `${root}.0.1` }]);
  });
});
