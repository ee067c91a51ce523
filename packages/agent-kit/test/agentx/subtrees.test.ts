import { createAgent, defineModule } from "varbind/agent-kit";
import { compareOids } from "varbind/snmp-pdu";
import { describe, expect, test } from "vitest";
import { createLamp, joinForTest, lampMib, root, scalar, startMockMaster } from "./support.js";

async function registered(agent, options = {}) {
  const { address } = await startMockMaster();
  const { subtrees } = await joinForTest(agent, { address, ...options });
  return subtrees.map(({ oid }) => oid.replace(root, ""));
}

function implementing(module, implementation) {
  const agent = createAgent();
  agent.implement(module, implementation);
  return agent;
}

function mounting(at, oids) {
  const agent = createAgent();
  const next = (from) => {
    const oid = oids.find((other) => compareOids(other, from) > 0);
    return oid && { oid, type: "Integer", value: 1 };
  };
  agent.mount(at, { get: () => undefined, next: async (from) => next(from) });
  return agent;
}

describe("what is registered", () => {
  test("nothing, for the built-in groups", async () => {
    expect(await registered(createAgent())).toEqual([]);
  });

  test("a whole group or table, as one subtree", async () => {
    expect(await registered(createLamp().agent)).toEqual([".1", ".2"]);
  });

  test("part of a group or table, object by object", async () => {
    const sceneTable = { rows: [], columns: ["sceneName"] };
    const agent = implementing(lampMib, { lampLevel: 1, lampWatts: 2, sceneTable });
    expect(await registered(agent)).toEqual([".1.1", ".1.7", ".2.1.2"]);
  });

  test.each(["1.3.6.1.2.1.7", "1.3.6.1.4.1.32473"])("never %s, which others may add to", async (oid) => {
    const module = defineModule("GROUP", { group: { kind: "node", oid }, only: scalar(`${oid}.1`) });
    expect(await registered(implementing(module, { only: 1 }))).toEqual([`${oid}.1`]);
  });

  test("nothing that is excluded", async () => {
    const exclude = [`${root}.1`, `${root}.2.1.2`];
    expect(await registered(createLamp().agent, { exclude })).toEqual([".2.1.1", ".2.1.3"]);
  });

  test("a mount, with the objects inside it", async () => {
    const agent = mounting(root, []);
    agent.implement(lampMib, { lampLevel: 1 });
    expect(await registered(agent)).toEqual([""]);
  });

  test("the occupied branches of a mount at a shared node", async () => {
    const agent = mounting("1", [
      "1.0.8802.1",
      "1.3.6.1.2.1.1.1.0",
      "1.3.6.1.2.1.2.1.0",
      "1.3.6.1.2.1.2.4294967295.1",
      "1.3.6.1.2.1.10.7.2",
      "1.3.6.1.2.1.11.1.0",
      "1.3.6.1.4.1.9.1.0",
      "1.3.6.1.4.1.9.2.0",
      "1.3.6.1.4.1.52.1.0",
      "1.3.6.1.6.3.15.1.1.1.0",
    ]);
    const branches = ["1.0", "1.3.6.1.2.1.2", "1.3.6.1.2.1.10.7", "1.3.6.1.4.1.9", "1.3.6.1.4.1.52"];
    expect(await registered(agent)).toEqual(branches);
  });

  test("its standard branches come last, but not the objects implemented there", async () => {
    const agent = mounting("1", ["1.3.6.1.2.1.17.2.0", `${root}.0`]);
    agent.implement(defineModule("BRIDGE", { only: scalar("1.3.6.1.2.1.17.1") }), { only: 1 });
    const master = await startMockMaster();
    await joinForTest(agent, { address: master.address });
    expect(master.ofType("register").map(({ subtree, priority }) => [subtree.join("."), priority])).toEqual([
      ["1.3.6.1.2.1.17", 255],
      ["1.3.6.1.2.1.17.1", 127],
      ["1.3.6.1.4.1.32473", 127],
    ]);
  });

  test("a mount with no end of branches is cut short and reported", async () => {
    const agent = createAgent();
    const errors = [];
    agent.on("error", ({ code }) => errors.push(code));
    let count = 0;
    const next = () => ({ oid: `1.3.6.1.4.1.${++count}.0`, type: "Integer", value: 1 });
    agent.mount("1.3.6.1.4.1", { get: () => undefined, next });
    expect(await registered(agent)).toHaveLength(1000);
    expect(errors).toEqual(["too-many-subtrees"]);
  });
});
