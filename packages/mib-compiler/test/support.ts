import { readFileSync } from "node:fs";
import { compileMibs, listDefinitions } from "@varbind/mib-compiler";

export const fixturePath = (name) => new URL(`fixtures/${name}`, import.meta.url).pathname;
export const fixture = (name) => readFileSync(fixturePath(name), "utf8");
export const flatten = (text) => text.replace(/\s+/g, " ");

const findModule = (name) => (name === "ORCHARD-SMI" ? { file: name, content: fixture("ORCHARD-SMI.mib") } : undefined);

/** Compiles one text, and offers the result in the forms that tests compare. */
export function compile(content, options = {}) {
  const compilation = compileMibs([{ file: "test.mib", content }], { findModule, ...options });
  const [module] = compilation.modules;
  const rows = module ? listDefinitions(module) : [];
  return {
    ...compilation,
    module,
    oids: Object.fromEntries(rows.map(({ name, oid }) => [name, oid])),
    codes: [...new Set(compilation.diagnostics.map(({ code }) => code))].sort(),
  };
}

/** A module around some definitions, in which `root` is 1.3. */
export const moduleOf = (body, imports = "") =>
  `TEST-MIB DEFINITIONS ::= BEGIN\n${imports}\nroot OBJECT IDENTIFIER ::= { iso 3 }\n${body}\nEND\n`;

export const scalar = (name, syntax, arc = 1, more = "") =>
  `${name} OBJECT-TYPE\n SYNTAX ${syntax}\n MAX-ACCESS read-only\n STATUS current\n ${more}\n ::= { root ${arc} }\n`;

export const node = (name, value) => `${name} OBJECT IDENTIFIER ::= { ${value} }\n`;
