import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { createAgent, defineModule } from "varbind/agent-kit";
import { joinMaster } from "varbind/agent-kit/agentx";
import { parseOid } from "varbind/snmp-pdu";
import { onTestFinished, vi } from "vitest";
import { netSnmp, scratchFolder, startDaemon } from "../../../../test/support/processes.js";
import { decodePdu } from "../../src/agentx/decode.js";
import { encodePdu } from "../../src/agentx/encode.js";
import { Framer } from "../../src/agentx/framer.js";
import { statusCode, statusName } from "../../src/agentx/pdu.js";

/** Under the enterprise number that RFC 5612 sets aside for examples. */
export const root = "1.3.6.1.4.1.32473.8";

const text = { type: "OctetString", text: true };
const rowStatus = {
  type: "Integer",
  name: "RowStatus",
  labels: { active: 1, notInService: 2, notReady: 3, createAndGo: 4, createAndWait: 5, destroy: 6 },
};
export const scalar = (oid, syntax = { type: "Integer" }) => ({ kind: "scalar", oid, syntax, access: "read-write" });

export const lampMib = defineModule("LAMP-MIB", {
  lampObjects: { kind: "node", oid: `${root}.1` },
  lampLevel: scalar(`${root}.1.1`, { type: "Integer", range: [[-100, 100]] }),
  lampName: scalar(`${root}.1.2`, text),
  lampModel: scalar(`${root}.1.3`, { type: "ObjectIdentifier" }),
  lampAddress: scalar(`${root}.1.4`, { type: "IpAddress" }),
  lampPhotons: scalar(`${root}.1.5`, { type: "Counter64" }),
  lampSwitchings: scalar(`${root}.1.6`, { type: "Counter32" }),
  lampWatts: scalar(`${root}.1.7`, { type: "Gauge32" }),
  lampAge: scalar(`${root}.1.8`, { type: "TimeTicks" }),
  lampBlob: scalar(`${root}.1.9`, { type: "Opaque" }),
  sceneTable: {
    kind: "table",
    oid: `${root}.2`,
    entry: { name: "sceneEntry", oid: `${root}.2.1` },
    index: [{ name: "sceneIndex", syntax: { type: "Integer" } }],
    columns: {
      sceneIndex: { oid: `${root}.2.1.1`, syntax: { type: "Integer" }, access: "not-accessible" },
      sceneName: { oid: `${root}.2.1.2`, syntax: text, access: "read-create" },
      sceneStatus: { oid: `${root}.2.1.3`, syntax: rowStatus, access: "read-create" },
    },
  },
  lampFailed: {
    kind: "notification",
    oid: `${root}.0.1`,
    objects: [{ name: "lampName", oid: `${root}.1.2`, syntax: text }],
  },
});

export const level = `${root}.1.1.0`;

/** An agent with a value of every type and a table. `errors` and `sets` collect its events. */
export function createLamp(options = {}, handlers = {}) {
  const agent = createAgent(options);
  const lamp = {
    lampLevel: -7,
    lampName: "desk",
    lampModel: `${root}.4294967295`,
    lampAddress: "192.0.2.200",
    lampPhotons: 2n ** 63n + 5n,
    lampSwitchings: 2 ** 32 - 1,
    lampWatts: 60,
    lampAge: 4200,
    lampBlob: Uint8Array.of(4, 1, 255),
    sceneTable: [1, 2].map((sceneIndex) => ({ sceneIndex, sceneName: `scene ${sceneIndex}`, sceneStatus: "active" })),
    ...handlers,
  };
  const registration = agent.implement(lampMib, lamp);
  const errors = [];
  const sets = [];
  agent.on("error", (error) => errors.push(error));
  agent.on("set", ({ status }) => sets.push(status));
  return { agent, lamp, registration, errors, sets };
}

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
export const socketPath = () => join(scratchFolder(), "master");

/** `joinMaster` for the length of a test. */
export async function joinForTest(agent, options) {
  const subagent = await joinMaster(agent, options);
  onTestFinished(() => subagent.close());
  return subagent;
}

export async function freeTcpPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Net-SNMP's tools, aimed at a port on loopback. */
export function manager(port) {
  return (tool, ...args) => {
    const flags = args.filter((arg) => /^-[a-zA-Z]/.test(arg));
    const rest = args.filter((arg) => !flags.includes(arg));
    return netSnmp(tool, ["-v2c", "-cprivate", "-On", "-t15", "-r0", ...flags, `127.0.0.1:${port}`, ...rest]);
  };
}

/** A real snmpd as master, for the length of a test. */
export async function startSnmpd({ address = socketPath(), lines = [], port = 0 } = {}) {
  const configuration = ["master agentx", `agentXSocket ${address}`, "rwcommunity private 127.0.0.1", ...lines];
  const daemon = await startDaemon("snmpd", configuration.join("\n"), { port });
  onTestFinished(() => daemon.stop("SIGKILL"));
  return { ...daemon, address, snmp: manager(daemon.port) };
}

export const range = (start, end = "", include = false) => ({
  start: start ? parseOid(start) : [],
  include,
  end: end ? parseOid(end) : [],
});

/** A master that a test drives by hand. `verdict` gives the status for a subagent's PDU, or "silence". */
export async function startMockMaster({ address = socketPath(), verdict = (_pdu) => undefined } = {}) {
  let lastPacketId = 1000;
  const master = {
    address,
    verdict,
    socket: undefined,
    sessionId: 40,
    received: [],
    ofType: (type) => master.received.filter((pdu) => pdu.type === type),
    pdu(body) {
      const header = { littleEndian: false, sessionId: master.sessionId, transactionId: 1, packetId: ++lastPacketId };
      return { ...header, context: "", ...body };
    },
    send(body) {
      const pdu = master.pdu(body);
      master.socket.write(encodePdu(pdu));
      return pdu;
    },
    async responseTo({ packetId }) {
      const find = () => master.ofType("response").find((pdu) => pdu.packetId === packetId);
      await vi.waitUntil(find, { timeout: 20_000, interval: 1 });
      return { ...find(), status: statusName(find().error) };
    },
    ask: (body) => master.responseTo(master.send(body)),
  };
  const server = createServer((socket) => {
    const framer = new Framer(2 ** 24);
    master.socket = socket.on("error", () => {});
    master.sessionId++;
    socket.on("data", (chunk) => {
      for (const pdu of [...framer.push(chunk)].map(decodePdu)) {
        master.received.push(pdu);
        const status = pdu.type === "response" ? "silence" : (master.verdict(pdu) ?? "noError");
        if (status === "silence") continue;
        const { packetId } = pdu;
        master.send({ type: "response", packetId, uptime: 1, error: statusCode(status), index: 0, varbinds: [] });
      }
    });
  });
  await once(server.listen(address), "listening");
  onTestFinished(() => {
    master.socket?.destroy();
    server.close();
  });
  return master;
}

/** A lamp that has joined a mock master. */
export async function joinedLamp({ agent: agentOptions = {}, handlers = {}, ...options } = {}) {
  const made = createLamp(agentOptions, handlers);
  const master = await startMockMaster();
  const problems = [];
  const onDisconnect = (problem) => problems.push(problem);
  const subagent = await joinForTest(made.agent, { address: master.address, onDisconnect, ...options });
  return { ...made, master, subagent, problems };
}
