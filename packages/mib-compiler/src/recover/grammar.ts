// The SMI as a regular grammar, for finding where comments end. The parser proper reads the result.
// A gain says how surely a token is code and not prose. flat.ts has the costs that the gains are weighed against.
import { valueMacros } from "../syntax/keywords.js";
import { build, oneOf, optional, type Rule, repeated, type State, sequence } from "./automaton.js";

export interface Grammar {
  readonly states: readonly State[];
  /** Before, between and after modules. */
  readonly outside: State;
  /** Between definitions. */
  readonly top: State;
  /** The words that are tokens in their own right. Any other is a `name`, a `Name` or a `number`. */
  readonly keywords: ReadonlySet<string>;
  /** The states of the names that open a module or a definition. */
  readonly openers: ReadonlySet<State>;
}

function definitionRule(): Rule {
  const list = (item: Rule): Rule =>
    sequence("{", oneOf(sequence(item, repeated(",", item), optional(",-1"), "}"), "}-6"));
  const bound = "number/bits/Name";
  const range = sequence(bound, optional("..", bound));
  const ranges = sequence(range, repeated("|", range));
  // Prose mentions ranges more often than a range is put on a line of its own.
  const constraint = sequence("(-0.2", oneOf(ranges, sequence("SIZE (", ranges, ")")), ")");
  const label = "name/Name/number ( number+5 )";
  const labels = sequence(
    "{",
    label,
    repeated(oneOf(sequence(",", label), "name/Name-6 ( number )")),
    optional(",-2"),
    "}",
  );
  const simpleType = sequence(
    oneOf("Name", "name-4", "OCTET STRING", "OBJECT IDENTIFIER"),
    optional(oneOf(labels, constraint)),
  );
  const member = sequence("name/Name+1", simpleType);
  const type = oneOf(simpleType, "SEQUENCE OF Name/name");
  const tag = "[ Name number ] IMPLICIT";
  const oid = sequence(
    "{",
    oneOf("name/Name", "number-3"),
    repeated(oneOf("number", "name/Name ( number )", "( number )")),
    "}+4",
  );
  const names = list("name/Name");
  const literal = sequence(
    "{",
    oneOf("name/Name/number/bits/text", sequence("{", repeated("name/Name/number/,"), "}")),
    "}",
  );

  const syntax = sequence("SYNTAX+3", type);
  const status = "STATUS+3 name";
  const description = "DESCRIPTION+3 text";
  const prose = sequence(optional(description), optional("REFERENCE+3 text"));
  const index = sequence("INDEX+5", list(sequence(optional("IMPLIED+1"), oneOf("name", simpleType))));
  const value = sequence("::=+6", oid);
  const defaultValue = sequence("DEFVAL+5", literal);
  const conformance = repeated(
    oneOf(
      sequence("MODULE/SUPPORTS+3", optional("Name")),
      sequence("MANDATORY-GROUPS/INCLUDES/CREATION-REQUIRES+3", names),
      "GROUP/OBJECT/VARIATION/MIN-ACCESS/ACCESS+3 name/Name",
      sequence("SYNTAX/WRITE-SYNTAX+3", type),
      defaultValue,
      description,
    ),
  );
  return oneOf(
    sequence("OBJECT IDENTIFIER", value),
    sequence(
      "OBJECT-TYPE",
      syntax,
      optional("UNITS+3 text"),
      "ACCESS/MAX-ACCESS+3 name/Name",
      status,
      prose,
      optional(oneOf(index, sequence("AUGMENTS+5", names), defaultValue), optional(description)),
      value,
    ),
    sequence("OBJECT-IDENTITY", status, prose, value),
    sequence(
      "NOTIFICATION-TYPE/OBJECT-GROUP/NOTIFICATION-GROUP",
      optional("OBJECTS/NOTIFICATIONS+5", names),
      status,
      prose,
      value,
    ),
    sequence("TRAP-TYPE ENTERPRISE+3", oneOf("name/Name", oid), optional("VARIABLES+5", names), prose, "::=+10 number"),
    sequence("MODULE-IDENTITY", repeated("LAST-UPDATED/ORGANIZATION/CONTACT-INFO/DESCRIPTION/REVISION+3 text"), value),
    sequence(
      "MODULE-COMPLIANCE/AGENT-CAPABILITIES",
      optional("PRODUCT-RELEASE+3 text"),
      status,
      prose,
      conformance,
      value,
    ),
    sequence("::=+10 TEXTUAL-CONVENTION", optional("DISPLAY-HINT+3 text"), status, prose, syntax),
    sequence("::=+3", oneOf(sequence(optional(tag), type), sequence("SEQUENCE/CHOICE+7", list(member)))),
  );
}

export function buildGrammar(): Grammar {
  const states: State[] = [];
  const macroName = `Name/TEXTUAL-CONVENTION/${valueMacros.join("/")}`;
  const macro = sequence(macroName, "MACRO ::= BEGIN+14", repeated("any"), "END+14");
  const symbol = `name/${macroName}+0.1`;
  const symbols = sequence(symbol, repeated(",", symbol));
  // An import too many does no harm, so one is taken even where it may have been commented out.
  const imports = sequence("IMPORTS+14", repeated(symbols, optional(",-1"), "FROM+14 Name/name"), optional(";+2"));
  const exports = sequence("EXPORTS+3", optional(symbols), ";");
  const header = sequence("Name/name", optional("{", repeated("name/number/(/)"), "}"), "DEFINITIONS ::= BEGIN+30");
  // No token is "top" or "outside". They only give states to those two places, for the search to fall back to.
  const body = repeated(oneOf(sequence("name/Name", definitionRule()), macro, "top"));
  build(sequence("outside", header, optional(exports), optional(imports), body, "END+1"), states);
  const named = (token: string): State => states.filter((state) => state.token === token)[0];
  const [outside, top] = [named("outside"), named("top")];
  const openers = [outside, top].flatMap(({ next }) => [...(next.get("name") ?? []), ...(next.get("Name") ?? [])]);
  const keywords = states.map(({ token }) => token).filter((token) => /^[A-Z-]+$/.test(token));
  return { states, outside, top, keywords: new Set(keywords), openers: new Set(openers) };
}
