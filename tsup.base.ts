import { readFileSync } from "node:fs";
import type { Options } from "tsup";

/** Settings shared by the umbrella's build and each package's. */
export const sharedBuild: Options = {
  format: ["esm", "cjs"],
  target: "es2022",
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
};

/** Each public entry ("snmp-pdu/usm") with its source file, from the `paths` that the compiler uses. */
export function publicEntries(root: string): [name: string, source: string][] {
  const paths: Record<string, string[]> = JSON.parse(readFileSync(`${root}/tsconfig.base.json`, "utf8")).compilerOptions
    .paths;
  return Object.entries(paths)
    .filter(([specifier]) => specifier.startsWith("varbind/"))
    .map(([specifier, [source]]) => [specifier.slice("varbind/".length), `${root}/${source}`]);
}

/** The build of one folder of `packages/`, run from that folder. */
export function packageBuild(folder: string): Options {
  if (folder === "cli") return { ...sharedBuild, format: ["esm"], dts: false, entry: { bin: "src/bin.ts" } };
  const entries = publicEntries("../..")
    .filter(([name]) => name.split("/")[0] === folder)
    .map(([name, source]) => [name.split("/")[1] ?? "index", source]);
  return { ...sharedBuild, entry: Object.fromEntries(entries) };
}
