// A million datagrams over loopback, half of them malformed.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createAgent } from "@varbind/agent-kit";
import { listen } from "@varbind/agent-kit/node";
import { heapMegabytes } from "./heap.js";
import { onTask } from "./load.js";
import { datagram, readRequest, sysNameOid } from "./workloads.js";

export interface SoakResult {
  readonly heapGrowthMegabytes: number;
  /** The sum of the differences between the agent's counters and what was sent and received. */
  readonly miscounted: number;
}

const pairCount = 500_000;
const pairsInFlight = 16;

const valid = [
  readRequest("get", sysNameOid),
  readRequest("getNext", "1.3.6.1.2.1.11"),
  datagram({
    type: "set",
    requestId: 1,
    errorStatus: 0,
    errorIndex: 0,
    varbinds: [{ oid: sysNameOid, type: "OctetString", value: "x" }],
  }),
];

/** Cut short, or with a bad tag or length on the message or on its last value. */
function malformed(turn: number): Uint8Array {
  const bytes = valid[turn % 2].slice();
  if (turn % 3 === 0) return bytes.subarray(0, turn % bytes.length);
  bytes[[0, 1, bytes.length - 2, bytes.length - 1][(turn >> 1) % 4]] = 0x70 + (turn % 15);
  return bytes;
}

onTask(async (): Promise<SoakResult> => {
  const agent = createAgent({ communities: { public: "write" } });
  const server = await listen(agent, { port: 0 });
  const socket = createSocket("udp4");
  socket.connect(server.port, server.address);
  await once(socket, "connect");
  let sent = 0;
  let answered = 0;

  async function exchangeUpTo(total: number): Promise<void> {
    const sendPair = (): void => {
      socket.send(malformed(sent));
      socket.send(valid[sent++ % valid.length]);
    };
    await new Promise<void>((resolve) => {
      socket.removeAllListeners("message").on("message", () => {
        if (++answered === total) resolve();
        else if (sent < total) sendPair();
      });
      for (let i = 0; i < pairsInFlight; i++) sendPair();
    });
  }

  await exchangeUpTo(pairCount / 10);
  const heapAtFirst = heapMegabytes();
  await exchangeUpTo(pairCount);
  const counter = async (arc: number): Promise<number> => Number((await agent.read(`1.3.6.1.2.1.11.${arc}.0`))?.value);
  const [inPkts, outPkts, parseErrors, gets, getNexts, sets] = await Promise.all([1, 2, 6, 15, 16, 17].map(counter));
  const differences = [inPkts - 2 * sent, outPkts - answered, parseErrors - sent, gets + getNexts + sets - sent];
  return {
    heapGrowthMegabytes: heapMegabytes() - heapAtFirst,
    miscounted: differences.reduce((sum, difference) => sum + Math.abs(difference), 0),
  };
});
