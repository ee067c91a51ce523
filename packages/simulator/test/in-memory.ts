import { createClient, createMemoryTransport } from "@varbind/agent-kit/client";
import { nodeCrypto } from "@varbind/agent-kit/node";
import { formatSnmprec, parseRecording } from "@varbind/simulator";

export const communities = { public: "read", private: "write" } as const;

export const octets = (text) => new TextEncoder().encode(text);

export function clientOf(responder, options = {}) {
  const peer = "user" in options ? options : { community: "private", ...options };
  return createClient({ transport: createMemoryTransport(responder), crypto: nodeCrypto, retries: 0, ...peer });
}

export async function walk(client, root = undefined) {
  const varbinds = [];
  for await (const varbind of client.walk(root)) varbinds.push(varbind);
  return varbinds;
}

/** A recording's varbinds as .snmprec lines, and its warnings as "LINE CODE". */
export function read(content, options = {}) {
  const warnings = [];
  const recording = parseRecording(content, {
    ...options,
    onWarning: ({ line, code }) => warnings.push(`${line} ${code}`),
  });
  return { lines: [...recording].map(formatSnmprec), warnings };
}

export function memoryStore() {
  const entries = new Map();
  return {
    entries,
    write(changes) {
      for (const [key, value] of changes) {
        entries.delete(key);
        if (value !== undefined) entries.set(key, value);
      }
    },
  };
}
