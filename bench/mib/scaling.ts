// How time grows with the size of one module, with its line breaks and without.
import { compileMibs } from "@varbind/mib-compiler";
import { figure, markdownTable, median, type Report } from "../report.js";

const rounds = 7;
const sizes = [1000, 10_000];

function moduleOf(objects: number): string {
  const definitions = Array.from(
    { length: objects },
    (_, at) => `
-- Object ${at}, which has a comment
-- retired${at} OBJECT-TYPE
--     ::= { example 0 }
gaugeNumber${at} OBJECT-TYPE
    SYNTAX      INTEGER { low(1), -- too little
                          high${at}(2) }
    MAX-ACCESS  read-only
    STATUS      current
    DESCRIPTION "The level of tank ${at}, as the float inside it last gave it. It is read once a minute."
    ::= { example ${at + 1} }`,
  );
  return `SCALE-MIB DEFINITIONS ::= BEGIN
IMPORTS OBJECT-TYPE, enterprises FROM SNMPv2-SMI;
example OBJECT IDENTIFIER ::= { enterprises 32473 }${definitions.join("\n")}
END`;
}

/** Milliseconds for one compilation. Every size does the same total of work, so each pays for its own garbage. */
function time(content: Uint8Array, objects: number): number {
  const repeats = Math.max(...sizes) / objects;
  const start = performance.now();
  for (let count = 0; count < repeats; count++) {
    const [module] = compileMibs([{ file: "SCALE-MIB", content }]).modules;
    if (Object.keys(module.objects).length !== objects + 1) throw new Error("The module was misread");
  }
  return (performance.now() - start) / repeats;
}

export function measureScaling(): Report {
  const forms = {
    "With line breaks": (text: string) => text,
    "Line breaks lost": (text: string) => text.replace(/\s+/g, " "),
  };
  const results = Object.entries(forms).map(([form, reshape]) => {
    const inputs = sizes.map((objects) => Buffer.from(reshape(moduleOf(objects))));
    const samples = Array.from({ length: rounds }, () => inputs.map((content, at) => time(content, sizes[at])));
    const [small, large] = sizes.map((_, at) => median(samples.map((sample) => sample[at])));
    return { form, small, large, rate: inputs[1].length / large / 1000 };
  });
  return {
    markdown: markdownTable(
      ["One module", ...sizes.map((objects) => `${figure(objects)} objects, ms`), "MB/s"],
      results.map(({ form, small, large, rate }) => [form, figure(small), figure(large), figure(rate)]),
    ),
    targets: results.map(({ form, small, large }) => ({
      what: `Time for ten times the input, ${form.toLowerCase()}`,
      measured: large / small,
      unit: "times",
      atMost: 12,
    })),
  };
}
