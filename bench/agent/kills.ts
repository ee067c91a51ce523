// Kills an agent again and again in the middle of a stream of SETs, and counts acknowledged writes that are lost.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Agent, createAgent } from "@varbind/agent-kit";
import { connect, openStateFile } from "@varbind/agent-kit/node";
import { bundle } from "../../scripts/bundle.mjs";

const writtenOids = ["1.3.6.1.2.1.1.4.0", "1.3.6.1.2.1.1.6.0"];

async function storedValues(path: string): Promise<Agent["system"]> {
  await using state = openStateFile(path);
  return createAgent({ state }).system;
}

/** Returns the last number that the agent acknowledged. */
async function writeUntilKilled(server: string, path: string, from: number, delay: number): Promise<number> {
  const child = spawn(process.execPath, [server, path], { stdio: ["ignore", "pipe", "inherit"], timeout: 20_000 });
  const [port] = await once(child.stdout, "data");
  await using client = await connect({
    host: "127.0.0.1",
    port: Number(String(port)),
    community: "private",
    retries: 0,
  });
  const killed = new AbortController();
  const exited = once(child, "exit").then(() => killed.abort());
  let acknowledged = from;
  try {
    for (; acknowledged < from + 10_000; acknowledged++) {
      // Long values make the file compact itself often, so that kills land there too.
      const value = String(acknowledged + 1).padEnd(255);
      await client.set(
        writtenOids.map((oid) => ({ oid, type: "OctetString", value })),
        { signal: killed.signal },
      );
      if (acknowledged === from) setTimeout(() => child.kill("SIGKILL"), delay);
    }
  } catch (error) {
    if (!killed.signal.aborted) throw error;
  }
  await exited;
  return acknowledged;
}

export async function countLostWrites(kills: number): Promise<{ writes: number; lost: number }> {
  const folder = mkdtempSync(join(tmpdir(), "varbind-bench-"));
  const path = join(folder, "agent.state");
  const server = bundle("bench/agent/durable-server.ts");
  let writes = 0;
  let lost = 0;
  for (let kill = 0; kill < kills; kill++) {
    writes = await writeUntilKilled(server, path, writes, (kill * 7) % 40);
    const { contact, location } = await storedValues(path);
    if (contact !== location || !(Number(contact) >= writes)) lost++;
  }
  rmSync(folder, { recursive: true });
  return { writes, lost };
}
