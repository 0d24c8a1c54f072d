import { setFlagsFromString } from 'node:v8';

/**
 * Tunes V8 for the whole process, so only a command calls it, never the library. Call it once the
 * code has loaded: after any change of flags, Node compiles its own modules without their cache.
 */
export function spareMemory(): void {
  // On a large machine, V8 would let garbage grow to four times what is really needed.
  setFlagsFromString('--heap-growing-percent=25');
  // Optimising Prisma's query compiler takes 80 MB and most of a second. That is never earned
  // back, since Prisma keeps the plan of each query that it has compiled.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
}
