// The phases in order: read each file, find what it imports, resolve names, assemble the schema, apply overlays.
import type { MibModule } from "@varbind/mib-defs";
import { type Diagnostic, fileDiagnostic } from "./diagnostics.js";
import { applyOverlay, type MibOverlay } from "./overlay.js";
import type { MibSource } from "./read.js";
import { assemble } from "./resolve/assemble.js";
import { Registry } from "./resolve/registry.js";
import { Scope } from "./resolve/scope.js";

/** Options of `compileMibs`. */
export interface CompileOptions {
  /**
   * Gives a module that is not among the inputs, by its declared name: its text, or the module already compiled.
   * It is asked once a name, and before the standard modules are tried.
   */
  readonly findModule?: (name: string) => MibSource | MibModule | undefined;
  /** Each is applied to the module that it names. */
  readonly overlays?: readonly MibOverlay[];
}

/** What the schema leaves out of a definition. */
export interface DefinitionSource {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Its DESCRIPTION, without the indentation. */
  readonly description?: string;
}

/** The result of compiling. It holds everything that could be read, whatever the diagnostics say of the rest. */
export interface Compilation {
  /** The modules asked for, in the order of the inputs. */
  readonly modules: readonly MibModule[];
  /** The modules that were read from text only because others import them. */
  readonly imported: readonly MibModule[];
  /** By file, then by place. Of an imported module, only errors are reported. */
  readonly diagnostics: readonly Diagnostic[];
  /** Finds an object or a type of one of these modules in its text. */
  sourceOf(module: MibModule, name: string): DefinitionSource | undefined;
}

/** Compiles against the given standard modules. Those are themselves compiled by this, against none. */
export function compile(
  inputs: readonly (MibSource | string)[],
  { findModule, overlays = [] }: CompileOptions,
  standard: readonly MibModule[],
): Compilation {
  const registry = new Registry(standard, findModule);
  const diagnostics: Diagnostic[] = [];
  const given = inputs.map((input) => (typeof input === "string" ? input : registry.add(input)));
  const wanted = new Set(
    given.flatMap((input): readonly (Scope | MibModule)[] => {
      if (typeof input !== "string") return input;
      const found = registry.find(input);
      if (!found) diagnostics.push(fileDiagnostic("module-not-found", input, `Module ${input} was not found`));
      return found instanceof Scope ? [found] : found?.compiled ? [found.compiled] : [];
    }),
  );

  const scopes = new Map<MibModule, Scope>();
  const finish = (input: Scope | MibModule): MibModule => {
    let module = input instanceof Scope ? assemble(input) : input;
    for (const overlay of overlays) {
      if (overlay.module === module.name) module = applyOverlay(module, overlay, diagnostics);
    }
    if (input instanceof Scope) scopes.set(module, input);
    return module;
  };
  const modules = [...wanted].map(finish);
  const imported: MibModule[] = [];
  // Both steps may read further modules, which join the list while it is walked.
  for (const scope of registry.scopes) {
    scope.loadImports();
    if (!wanted.has(scope)) imported.push(finish(scope));
  }
  for (const scope of registry.scopes) scope.reportLosses();

  const wantedSources = new Set([...wanted].map((input) => (input instanceof Scope ? input.parsed.source : undefined)));
  const importedSources = new Set(
    registry.scopes.map(({ parsed }) => parsed.source).filter((each) => !wantedSources.has(each)),
  );
  for (const source of registry.sources) {
    const inOrder = source.diagnostics.sort(
      (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
    for (const diagnostic of inOrder) {
      if (diagnostic.severity === "error" || !importedSources.has(source)) diagnostics.push(diagnostic);
    }
  }
  return { modules, imported, diagnostics, sourceOf: (module, name) => findSource(scopes.get(module), name) };
}

function findSource(scope: Scope | undefined, name: string): DefinitionSource | undefined {
  const assignment = (scope?.values.get(name) ?? scope?.types.get(name))?.origin?.assignment;
  if (!scope || !assignment) return undefined;
  const { source } = scope.parsed;
  const written = "clauses" in assignment ? assignment.clauses.description : assignment.description;
  const description = written && unindent(written);
  return { file: source.file, ...source.locate(assignment.offset), ...(description && { description }) };
}

/** The first line follows its quote, so the margin is that of the others. */
function unindent(text: string): string {
  const [first, ...rest] = text.split("\n").map((line) => line.replaceAll("\t", "        ").trimEnd());
  const margin = rest.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first, ...rest.map((line) => line.slice(margin))].join("\n").trim();
}
