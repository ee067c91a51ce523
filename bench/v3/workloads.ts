import { createRequire } from "node:module";

export const user = {
  name: "bench",
  auth: "sha256",
  authPassword: "bench-auth-pass",
  priv: "aes128",
  privPassword: "bench-priv-pass",
} as const;

export const walkedTable = "1.3.6.1.2.1.2.2";
export const walkedRows = 10_000;
export const walkedObjects = 10 * walkedRows;

/** The npm package has no types. */
export function loadNpmNetSnmp(): ReturnType<NodeJS.Require> {
  return createRequire(import.meta.url)("net-snmp");
}
