/** The names that MIB text needs. Any other is left as it is. */
const entities = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    amp: "&",
    lt: "<",
    gt: ">",
    quot: '"',
    apos: "'",
    nbsp: " ",
    ensp: " ",
    emsp: " ",
    ldquo: "“",
    rdquo: "”",
    lsquo: "‘",
    rsquo: "’",
    ndash: "–",
    mdash: "—",
    hyphen: "-",
    lbrace: "{",
    rbrace: "}",
    lpar: "(",
    rpar: ")",
    copy: "©",
    reg: "®",
  }),
);

const signsOfHtml =
  /<(?:!doctype html|(?:html|body|pre|div|span|br|p|td|code|font)(?:\s[^<>]{0,500})?\/?>)|&(?:quot|nbsp|#34|#x22|#160);/i;
const longestHead = 16_384;

/** Only the text before the module's first string is searched, since a description may well hold markup. */
export function isHtml(text: string): boolean {
  const head = text.slice(0, longestHead);
  const quote = head.indexOf('"', head.indexOf("DEFINITIONS"));
  return signsOfHtml.test(quote < 0 || !head.includes("DEFINITIONS") ? head : head.slice(0, quote));
}

/** The text that a browser would show. */
export function stripHtml(html: string): string {
  const keepLineEnds = (markup: string): string => markup.replace(/[^\n]+/g, "");
  // An element that is never closed takes the rest of the text, so that no search is repeated.
  const unseen = /<(script|style)\b[\s\S]*?(?:<\/\1>|$)|<!--[\s\S]*?(?:-->|$)/gi;
  const lineBreak = /<(?:br\s?\/?|\/(?:p|div|tr|li|pre|h\d))>(?:\r?\n)?|<(?:p|pre|li)(?:\s[^<>]{0,2000})?>(?!\r?\n)/gi;
  return html
    .replace(unseen, keepLineEnds)
    .replace(lineBreak, "\n")
    .replace(/<\/t[dh]>/gi, " ")
    .replace(/<[/!]?[a-z][a-z\d-]{0,40}(?:\s[^<>]{0,2000})?\/?>/gi, keepLineEnds)
    .replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z]{2,8}));/gi, decodeEntity);
}

function decodeEntity(whole: string, decimal?: string, hex?: string, name?: string): string {
  if (name !== undefined) return entities.get(name.toLowerCase()) ?? whole;
  const point = decimal === undefined ? Number(`0x${hex}`) : Number(decimal);
  return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
}
