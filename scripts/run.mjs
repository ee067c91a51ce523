// Usage: node [NODE FLAGS] scripts/run.mjs FILE.ts [ARGS]
import { spawnSync } from "node:child_process";
import { bundle } from "./bundle.mjs";

const [entry, ...args] = process.argv.slice(2);
const { status } = spawnSync(process.execPath, [...process.execArgv, bundle(entry), ...args], { stdio: "inherit" });
process.exitCode = status ?? 1;
