/** Where a problem lies. Each field is present only when it applies. */
export interface ErrorPlace {
  /** Byte offset in the input. */
  readonly offset?: number;
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1. */
  readonly column?: number;
  /** The OID of the varbind or object at fault. */
  readonly oid?: string;
  /** The lower-level error, if there was one. */
  readonly cause?: unknown;
}

/** Every error that Varbind throws. Test `code`: it is stable, and works across the ESM and CommonJS builds. */
export class VarbindError extends Error implements ErrorPlace {
  override name: string = "VarbindError";
  /** A stable kebab-case name for the kind of problem. */
  readonly code: string;
  declare readonly offset?: number;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;
  declare readonly oid?: string;

  constructor(code: string, message: string, place?: ErrorPlace) {
    super(message);
    this.code = code;
    Object.assign(this, place);
  }
}
