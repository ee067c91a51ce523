// A loader hook that prints each module as it is loaded.
import { writeSync } from "node:fs";

export function load(url, context, next) {
  writeSync(1, `\nloaded ${url}\n`);
  return next(url, context);
}
