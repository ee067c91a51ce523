import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The bytes that a program pays for these exports, minified and gzipped. */
export function bundleSize(source: string): number {
  const [{ contents }] = buildSync({
    stdin: { contents: source, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    tsconfig: "tsconfig.base.json",
    write: false,
  }).outputFiles;
  return gzipSync(contents, { level: 9 }).length;
}

export const everyExport = 'export * from "@varbind/ber"; export * from "@varbind/snmp-pdu";';

const plainData = 'export { decodeMessage, encodeMessage } from "@varbind/snmp-pdu";';

export const usualImports: Readonly<Record<string, string>> = {
  "All of `ber`": 'export * from "@varbind/ber";',
  "`decodeMessage` and `encodeMessage`": plainData,
  "Those two and the cursor": `${plainData} export { MessageReader, MessageWriter } from "@varbind/snmp-pdu";`,
};
