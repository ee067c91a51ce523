/** Gives a whole number from 0 up to, but not including, `sides`. */
export type Dice = (sides: number) => number;

/** Dice whose throws depend on the seed and the key alone, so that adding an object changes no other. */
export function createDice(seed: number, key: string): Dice {
  let state = scramble(seed);
  for (let i = 0; i < key.length; i++) state = Math.imul(state, 31) + key.charCodeAt(i);
  return (sides) => {
    state = scramble(state + 1);
    return Math.floor((state / 2 ** 32) * sides);
  };
}

function scramble(number: number): number {
  let bits = number | 0;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x9e3779b1);
  return (bits ^ (bits >>> 15)) >>> 0;
}
