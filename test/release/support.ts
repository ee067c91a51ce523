import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { run } from "../support/processes.js";

/** `snmp-pdu/testing` refers to its types. */
const fastCheck = "fast-check@4.11.1";

export const tool = (name) => resolve("node_modules/.bin", name);

/** Runs a program and gives its stdout, or throws with all that it printed. */
export async function succeed(program, args, cwd = undefined, env = {}) {
  const { code, stdout, stderr } = await run(program, args, { cwd, env, timeout: 280_000 });
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** An empty project outside the checkout, with these packages installed and the probes beside them. */
export async function newProject(folder, packages) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await succeed("npm", ["install", "--no-audit", "--no-fund", fastCheck, ...packages], folder);
  cpSync("test/release/probes", folder, { recursive: true });
  return folder;
}
