// Gives a test run one temporary folder. Workers are stopped without warning, so they cannot clean up for themselves.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "varbind-"));
  process.env.VARBIND_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
