// What a name stands for. Modules read from text and modules compiled earlier offer the same symbols.
import type { IndexPart, MibModule, Syntax } from "@varbind/mib-defs";
import type { ParsedModule, TypeAssignment, ValueAssignment } from "../syntax/ast.js";
import type { Scope } from "./scope.js";

/** The part that a definition plays among tables. Whatever is not an OBJECT-TYPE is "other". */
export type Role = "table" | "row" | "column" | "scalar" | "other";

/** A definition in MIB text, and the module whose names it uses. */
export interface Origin<Assignment> {
  readonly scope: Scope;
  readonly assignment: Assignment;
}

/** Why an OID or a type cannot be had. One cause is shared by all the definitions that it costs. */
export interface Loss {
  readonly code: "module-not-found" | "unknown-name" | "unknown-type" | "circular-definition" | "bad-oid";
  readonly message: string;
}

/** A name for an OID. Its fields are worked out on first use. */
export class ValueSymbol {
  readonly name: string;
  readonly origin: Origin<ValueAssignment> | undefined;
  oid: string | undefined = undefined;
  arcs: readonly number[] | undefined = undefined;
  /** The symbol that its value names. */
  base: ValueSymbol | undefined = undefined;
  loss: Loss | undefined = undefined;
  role: Role | undefined = undefined;
  syntax: Syntax | Loss | undefined = undefined;
  /** Of a row or a column. */
  index: readonly IndexPart[] | undefined = undefined;

  constructor(name: string, origin?: Origin<ValueAssignment>) {
    this.name = name;
    this.origin = origin;
  }
}

export interface TypeSymbol {
  readonly name: string;
  readonly origin: Origin<TypeAssignment> | undefined;
  syntax: Syntax | Loss | undefined;
}

/** The names that a module defines. */
export interface Exports {
  readonly name: string;
  readonly values: Map<string, ValueSymbol>;
  readonly types: Map<string, TypeSymbol>;
  /** It has one of these two. */
  readonly parsed?: ParsedModule;
  readonly compiled?: MibModule;
}

export function isLoss(result: object): result is Loss {
  return "code" in result;
}

export function fixedSymbol(name: string, oid: string, role: Role = "other"): ValueSymbol {
  const symbol = new ValueSymbol(name);
  symbol.oid = oid;
  symbol.arcs = oid.split(".").map(Number);
  symbol.role = role;
  return symbol;
}

/** The symbols of a compiled module. */
export function exportsOf(module: MibModule): Exports {
  const values = new Map<string, ValueSymbol>();
  const add = (name: string, oid: string, role: Role, syntax?: Syntax, index?: readonly IndexPart[]): void => {
    values.set(name, Object.assign(fixedSymbol(name, oid, role), { syntax, index }));
  };
  for (const [name, definition] of Object.entries(module.objects)) {
    if (definition.kind === "scalar") {
      add(name, definition.oid, "scalar", definition.syntax);
    } else if (definition.kind === "table") {
      const { oid, entry, index, columns } = definition;
      add(name, oid, "table", undefined, index);
      if (entry) add(entry.name, entry.oid, "row", undefined, index);
      for (const [column, { oid, syntax }] of Object.entries(columns)) add(column, oid, "column", syntax, index);
    } else {
      add(name, definition.oid, "other");
    }
  }
  const types = new Map<string, TypeSymbol>();
  for (const [name, syntax] of Object.entries(module.types ?? {})) types.set(name, { name, origin: undefined, syntax });
  return { name: module.name, values, types, compiled: module };
}
