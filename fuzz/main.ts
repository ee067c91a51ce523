import { randomInt } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { judge, loadTarget, runCampaign, targetNames } from "./campaign.js";

const usage = `Usage: npm run fuzz -- [--minutes N] [--inputs N] [--target NAME]... [--seed S] [--replay FILE]
The targets share the time: ${targetNames().join(", ")}`;

const { values } = parseArgs({
  options: {
    minutes: { type: "string", default: "1" },
    inputs: { type: "string", default: "Infinity" },
    target: { type: "string", multiple: true, default: targetNames() },
    seed: { type: "string", default: String(randomInt(2 ** 31)) },
    replay: { type: "string" },
    help: { type: "boolean" },
  },
});
const seed = Number(values.seed);
const mostInputs = Number(values.inputs);
const milliseconds = (Number(values.minutes) * 60_000) / values.target.length;
const isUsable =
  milliseconds > 0 &&
  mostInputs > 0 &&
  Number.isInteger(seed) &&
  values.target.every((name) => targetNames().includes(name));
if (values.help || !isUsable) {
  console.error(usage);
  process.exit(values.help ? 0 : 2);
}

// Most inputs end in an error, and collecting its stack would be most of the work. A replay shows the stack.
if (!values.replay) Error.stackTraceLimit = 0;

for (const name of values.target) {
  const target = await loadTarget(name);
  if (values.replay) {
    const verdict = await judge(target, new Uint8Array(readFileSync(values.replay)));
    console.log(`${name}:`, verdict);
    if (verdict instanceof Error) process.exitCode = 1;
    continue;
  }
  const { inputs, accepted, finding } = await runCampaign(target, { seed, milliseconds, inputs: mostInputs });
  const counts = `${inputs.toLocaleString("en-US")} inputs, ${accepted.toLocaleString("en-US")} accepted`;
  console.log(`${name}: seed ${seed}, ${counts}, ${finding ? `FAILED with ${finding.error}` : "nothing found"}`);
  if (finding) {
    const file = `fuzz/findings/${name}-seed-${seed}.bin`;
    mkdirSync("fuzz/findings", { recursive: true });
    writeFileSync(file, finding.input);
    console.log(`Shrunk to ${finding.input.length} bytes: npm run fuzz -- --target ${name} --replay ${file}`);
    process.exitCode = 1;
  }
}
