// Packs the root tarball once, and installs it in a project that the checks share.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { newProject, succeed } from "./support.js";

export default async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "varbind-release-"));
  await succeed("npm", ["pack", "--pack-destination", folder]);
  const tarball = join(folder, readdirSync(folder)[0]);
  provide("release", { folder, tarball, project: await newProject(join(folder, "root"), [tarball]) });
  return () => rmSync(folder, { recursive: true, force: true });
}
