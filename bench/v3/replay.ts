import type { Responder } from "@varbind/agent-kit";
import { BerReader } from "@varbind/ber";

/** Where the content of a v2c message's request-id lies. */
function requestIdOf(message: Uint8Array): [start: number, end: number] {
  const reader = new BerReader(message);
  reader.enter();
  reader.readInteger();
  reader.read();
  reader.enter(reader.peek());
  reader.read();
  return [reader.contentStart, reader.contentEnd];
}

/** Answers a request that it has seen with the agent's earlier reply, so that only the client has work to do. */
export function replaying(agent: Responder): Responder {
  const replies = new Map<string, Uint8Array>();
  return {
    handle(request: Uint8Array): Uint8Array {
      const [start, end] = requestIdOf(request);
      const key = `${end - start} ${Buffer.from(request.subarray(end)).toString("latin1")}`;
      const reply = replies.get(key) ?? (agent.handle(request) as Uint8Array).slice();
      replies.set(key, reply);
      reply.set(request.subarray(start, end), requestIdOf(reply)[0]);
      return reply;
    },
  };
}
