import type { MibModule } from "@varbind/mib-defs";
import { fileStem, type MibSource, readSource } from "../read.js";
import type { ParsedModule } from "../syntax/ast.js";
import type { Source } from "../text/source.js";
import { looseName } from "./base-types.js";
import { Scope } from "./scope.js";
import { type Exports, exportsOf } from "./symbols.js";

/** Gives the text of a module, or the module already compiled, by its declared name. */
export type FindModule = (name: string) => MibSource | MibModule | undefined;

/** The modules that win, in this order, when several standard ones define a name. */
const foremost = ["SNMPv2-SMI", "SNMPv2-TC", "SNMPv2-MIB", "IF-MIB", "RFC1213-MIB", "RMON-MIB"];

/** RFC1212, RFC-1212 and rfc1212-MIB are one module. */
function looseModuleName(name: string): string {
  return looseName(name).replace(/(?:mib|smi)?(?:\.\w+)?$/, "");
}

function isNamedFor({ name, source }: ParsedModule): boolean {
  return fileStem(source.file) === name.toLowerCase();
}

/** The modules of one compilation, by name. */
export class Registry {
  /** Every file read so far. */
  readonly sources: Source[] = [];
  /** Every module read from text so far. */
  readonly scopes: Scope[] = [];
  private readonly byName = new Map<string, Exports | undefined>();
  private readonly byFile = new Map<string, Scope[]>();
  private readonly compiled = new Map<MibModule, Exports>();
  private readonly standard: readonly MibModule[];
  private readonly findModule: FindModule | undefined;
  private readonly given = new Map<string, Exports>();

  constructor(standard: readonly MibModule[], findModule: FindModule | undefined) {
    const rank = ({ name }: MibModule): number => (foremost.includes(name) ? foremost.indexOf(name) : foremost.length);
    this.standard = standard.toSorted((a, b) => rank(a) - rank(b));
    this.findModule = findModule;
  }

  /** Reads a file that was asked for. Its modules win over any others of their names. */
  add(file: MibSource): Scope[] {
    const scopes = this.read(file);
    for (const scope of scopes) {
      const rival = this.byName.get(scope.name)?.parsed;
      // Whatever the order of the inputs, a file named for the module wins over one that bundles it with others.
      const wins = !rival || (!isNamedFor(rival) && isNamedFor(scope.parsed));
      if (wins) {
        this.byName.set(scope.name, scope);
        this.given.set(looseModuleName(scope.name), scope);
      }
      if (!rival) continue;
      const [loser, winner] = wins ? [rival, scope.parsed] : [scope.parsed, rival];
      const message = `${scope.name} is also in ${winner.source.file}, which is the one that other modules import`;
      loser.report("duplicate-module", loser.offset, message);
    }
    return scopes;
  }

  /** The module of this name, or failing that one whose name differs only in spelling. */
  find(name: string): Exports | undefined {
    if (!this.byName.has(name)) this.byName.set(name, this.load(name) ?? this.findAlias(name));
    return this.byName.get(name);
  }

  /** The standard modules, the most basic first. */
  *standardModules(): Iterable<Exports> {
    for (const module of this.standard) yield this.exportsOf(module);
  }

  private load(name: string): Exports | undefined {
    const found = this.findModule?.(name);
    if (found && "format" in found) return this.exportsOf(found);
    const scopes = found ? (this.byFile.get(found.file) ?? this.read(found)) : [];
    const scope = scopes.find((each) => each.name === name);
    const standard = this.standard.find((module) => module.name === name);
    return (
      scope ?? (standard && this.exportsOf(standard)) ?? scopes.find((each) => looseName(each.name) === looseName(name))
    );
  }

  private findAlias(name: string): Exports | undefined {
    const wanted = looseModuleName(name);
    const standard = this.standard.filter((module) => looseModuleName(module.name) === wanted);
    return this.given.get(wanted) ?? (standard.length === 1 ? this.find(standard[0].name) : undefined);
  }

  private read(file: MibSource): Scope[] {
    const { source, modules } = readSource(file);
    const scopes = modules.map((module) => new Scope(module, this));
    this.sources.push(source);
    for (const scope of scopes) this.scopes.push(scope);
    this.byFile.set(file.file, scopes);
    return scopes;
  }

  private exportsOf(module: MibModule): Exports {
    const exports = this.compiled.get(module) ?? exportsOf(module);
    this.compiled.set(module, exports);
    return exports;
  }
}
