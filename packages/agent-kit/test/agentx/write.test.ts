import { createManualClock } from "varbind/agent-kit";
import { decodeMessage, encodeMessage } from "varbind/snmp-pdu";
import { describe, expect, test } from "vitest";
import { encodePdu } from "../../src/agentx/encode.js";
import { eventually, joinedLamp, level, range } from "./support.js";

const setLevel = (value) => [{ oid: level, type: "Integer", value }];
const testSet = (value, transactionId = 1) => ({ type: "testSet", transactionId, varbinds: setLevel(value) });

/** A lamp on a manual clock, whose level records what is written and what is made final. */
async function recordingLamp(set = () => {}) {
  const clock = createManualClock();
  const log = [];
  const lampLevel = {
    value: 1,
    set(value, request) {
      log.push(value);
      request.onCommit(() => log.push("final"));
      return set(value);
    },
  };
  const agent = { clock, communities: { private: "write" } };
  const joined = await joinedLamp({ agent, handlers: { lampLevel }, timeout: 3000 });
  const phases = async (...bodies) => {
    const statuses = [];
    for (const body of bodies) {
      statuses.push((await joined.master.ask(typeof body === "string" ? { type: body } : body)).status);
    }
    return statuses;
  };
  return { ...joined, clock, log, phases };
}

async function setOverUdp(agent, value) {
  const pdu = { type: "set", requestId: 1, errorStatus: 0, errorIndex: 0, varbinds: setLevel(value) };
  const request = encodeMessage({ version: "v2c", community: "private", pdu });
  return decodeMessage(await agent.handle(request, { address: "127.0.0.1", port: 1 })).pdu.errorStatus;
}

describe("the phases of a SET", () => {
  test("it is written at CommitSet and final at CleanupSet, which gets no response", async () => {
    const { master, phases, log, sets } = await recordingLamp();
    expect([await phases(testSet(5)), [...log]]).toEqual([["noError"], []]);
    expect([await phases("commitSet"), [...log]]).toEqual([["noError"], [5]]);
    master.send({ type: "cleanupSet" });
    await eventually(() => expect({ log, sets }).toEqual({ log: [5, "final"], sets: ["noError"] }));
    await phases({ type: "get", ranges: [range(level)] });
    expect(master.ofType("response")).toHaveLength(3);
  });

  test("UndoSet takes it back", async () => {
    const { phases, log } = await recordingLamp();
    expect(await phases(testSet(5), "commitSet", "undoSet")).toEqual(["noError", "noError", "noError"]);
    expect(await phases(testSet(6), "undoSet")).toEqual(["noError", "noError"]);
    expect(log).toEqual([5, 1]);
  });

  test("a refusal names its varbind, and cannot be committed", async () => {
    const { master, phases, log } = await recordingLamp();
    const refusal = await master.ask({ type: "testSet", varbinds: [...setLevel(5), ...setLevel(500)] });
    expect(refusal).toMatchObject({ status: "wrongValue", index: 2 });
    master.send({ type: "cleanupSet" });
    expect(await phases("commitSet", "undoSet")).toEqual(["commitFailed", "undoFailed"]);
    expect(log).toEqual([]);
  });

  test("the agent's own system group cannot be written", async () => {
    const { phases } = await recordingLamp();
    const varbinds = [{ oid: "1.3.6.1.2.1.1.5.0", type: "OctetString", value: Uint8Array.of(65) }];
    expect(await phases({ type: "testSet", varbinds })).toEqual(["noAccess"]);
  });

  test("a failed undo is reported to the master", async () => {
    const { phases, sets } = await recordingLamp((value) => value === 1 && Promise.reject(new Error("stuck")));
    expect(await phases(testSet(5), "commitSet", "undoSet")).toEqual(["noError", "noError", "undoFailed"]);
    expect(sets).toEqual(["undoFailed"]);
  });

  test("a failed commit is undone even if the master only cleans up", async () => {
    const { master, phases, lamp, sets } = await recordingLamp(() => Promise.reject(new Error("stuck")));
    expect(await phases(testSet(5), "commitSet")).toEqual(["noError", "commitFailed"]);
    master.send({ type: "cleanupSet" });
    await eventually(() => expect(sets).toEqual(["commitFailed"]));
    expect(lamp.lampLevel.value).toBe(1);
  });

  test("handlers get their full time, however late CommitSet comes", async () => {
    const { master, phases, clock, log } = await recordingLamp(() => new Promise((done) => clock.schedule(4000, done)));
    await phases(testSet(5));
    clock.advance(2500);
    const commit = master.send({ type: "commitSet" });
    await eventually(() => expect(log).toEqual([5]));
    clock.advance(4000);
    expect((await master.responseTo(commit)).status).toBe("noError");
    master.send({ type: "cleanupSet" });
  });

  test("a phase that is sent twice runs once, and one of another transaction not at all", async () => {
    const { master, phases, log } = await recordingLamp();
    const first = master.send(testSet(5));
    master.send(first);
    await master.responseTo(first);
    expect(await phases({ type: "commitSet", transactionId: 9 })).toEqual(["commitFailed"]);
    master.send(master.send({ type: "commitSet" }));
    master.send({ type: "cleanupSet" });
    await eventually(() => expect(log).toEqual([5, "final"]));
  });

  test("a second CommitSet is refused, and the SET is undone", async () => {
    const { phases, log } = await recordingLamp();
    expect(await phases(testSet(5), "commitSet", "commitSet")).toEqual(["noError", "noError", "commitFailed"]);
    expect(log).toEqual([5, 1]);
  });

  test("a SET over UDP waits its turn", async () => {
    const { agent, phases, log } = await recordingLamp();
    await phases(testSet(5));
    const direct = setOverUdp(agent, 9);
    await phases("commitSet", "undoSet");
    expect(await direct).toBe(0);
    expect(log).toEqual([5, 1, 9, "final"]);
  });
});

describe("a SET that is cut off", () => {
  test.each([
    ["the connection drops", ({ master }) => master.socket.destroy()],
    ["the master closes the session", ({ master }) => master.send({ type: "close", reason: 5 })],
    ["the subagent leaves", ({ subagent }) => subagent.close()],
  ])("is undone when %s", async (_name, cutOff) => {
    const joined = await recordingLamp();
    await joined.phases(testSet(5), "commitSet");
    await cutOff(joined);
    await eventually(() => expect(joined.sets).toEqual(["commitFailed"]));
    expect(joined.log).toEqual([5, 1]);
    expect(await setOverUdp(joined.agent, 9)).toBe(0);
  });

  test("is kept when CleanupSet came just before the end", async () => {
    const { master, phases, log } = await recordingLamp();
    await phases(testSet(5), "commitSet");
    master.socket.end(encodePdu(master.pdu({ type: "cleanupSet" })));
    await eventually(() => expect(log).toEqual([5, "final"]));
  });

  test("frees the write lock when no CommitSet comes", async () => {
    const { agent, phases, clock, log, errors } = await recordingLamp();
    await phases(testSet(5));
    const direct = setOverUdp(agent, 9);
    clock.advance(3000);
    expect(await direct).toBe(0);
    expect(log).toEqual([9, "final"]);
    expect(errors).toMatchObject([{ code: "set-abandoned" }]);
  });

  test("can still be undone when its CommitSet came while the master was being pinged", async () => {
    const { master, phases, clock, log, errors } = await recordingLamp();
    const commits = [];
    master.verdict = ({ type }) => {
      if (type === "ping") commits.push(master.send({ type: "commitSet" }));
    };
    await phases(testSet(5));
    clock.advance(3000);
    await eventually(() => expect(commits).toHaveLength(1));
    await master.responseTo(commits[0]);
    expect([await phases("undoSet"), log, errors]).toEqual([["noError"], [5, 1], []]);
  });

  test("is kept when a live master sends no CleanupSet", async () => {
    const { phases, clock, log } = await recordingLamp();
    await phases(testSet(5), "commitSet");
    await phases(testSet(6, 2), { type: "commitSet", transactionId: 2 });
    clock.advance(3000);
    await eventually(() => expect(log).toEqual([5, "final", 6, "final"]));
    expect(await phases({ type: "undoSet", transactionId: 2 })).toEqual(["undoFailed"]);
  });

  test("is undone when the master has hung", async () => {
    const { master, phases, clock, log } = await recordingLamp();
    await phases(testSet(5), "commitSet");
    master.verdict = () => "silence";
    clock.advance(3000);
    await eventually(() => expect(master.ofType("ping")).toHaveLength(1));
    clock.advance(3000);
    await eventually(() => expect(log).toEqual([5, 1]));
  });
});
