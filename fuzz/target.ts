/**
 * Something to fuzz. Each file in fuzz/targets exports one as `target`, and the file's name is the target's.
 * Text formats take their input through a TextDecoder.
 */
export interface FuzzTarget {
  /** Valid inputs for the mutations to start from. */
  seeds(): readonly Uint8Array[];
  /** Words of the format, for the mutations to insert. */
  readonly dictionary?: readonly string[];
  /**
   * Feeds one input to the code under test. Returning or throwing a `VarbindError` passes.
   * Any other error is a finding, so check further properties with `node:assert`. So is taking too long.
   */
  run(input: Uint8Array): void | Promise<void>;
}
