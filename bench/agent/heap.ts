/** What stays alive after a full collection, with the memory of typed arrays. Needs `--expose-gc`. */
export function heapMegabytes(): number {
  for (let pass = 0; pass < 2; pass++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}
