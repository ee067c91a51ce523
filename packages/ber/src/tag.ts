import { VarbindError } from "./error.js";

/** The tags of the universal types that have a method on the reader and the writer (X.680 8.4). */
export const Tag = {
  Boolean: 0x01,
  Integer: 0x02,
  BitString: 0x03,
  OctetString: 0x04,
  Null: 0x05,
  ObjectIdentifier: 0x06,
  Enumerated: 0x0a,
  Utf8String: 0x0c,
  Sequence: 0x30,
  Set: 0x31,
} as const;

const tagClasses = ["universal", "application", "context", "private"] as const;

/** A tag taken apart (X.690 8.1.2). */
export interface TagParts {
  readonly class: (typeof tagClasses)[number];
  /** From 0 to 2^31-1. */
  readonly number: number;
  readonly constructed?: boolean;
}

export const CONSTRUCTED = 0x20;
export const HIGH_TAG = 0x1f;
export const MAX_TAG_NUMBER = 0x7fffffff;

/**
 * Packs a tag into the one number that the reader and the writer use. Below tag number 31 that is the
 * identifier octet, such as 0x30; from there on it is the first octet plus 256 times the tag number.
 */
export function makeTag({ class: tagClass, number, constructed }: TagParts): number {
  const classIndex = tagClasses.indexOf(tagClass);
  if (classIndex < 0 || (number & MAX_TAG_NUMBER) !== number) {
    throw new VarbindError("invalid-tag", `There is no tag ${tagClass} ${number}`);
  }
  const form = (classIndex << 6) | (constructed ? CONSTRUCTED : 0);
  return number < HIGH_TAG ? form | number : number * 256 + (form | HIGH_TAG);
}

/** The reverse of `makeTag`. */
export function splitTag(tag: number): Required<TagParts> {
  return {
    class: tagClasses[(tag >> 6) & 3],
    number: tag > 0xff ? Math.floor(tag / 256) : tag & HIGH_TAG,
    constructed: (tag & CONSTRUCTED) !== 0,
  };
}

/** A tag as messages show it: "Sequence", or "[context 3]". */
export function tagName(tag: number): string {
  const parts = splitTag(tag);
  return Object.entries(Tag).find(([, known]) => known === tag)?.[0] ?? `[${parts.class} ${parts.number}]`;
}
