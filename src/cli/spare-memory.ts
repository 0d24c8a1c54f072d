import { setFlagsFromString } from 'node:v8';

/**
 * Tunes V8 for the whole process, so only a command calls it, never the library. Call it once the
 * code has loaded: after any change of flags, V8 refuses kept bytecode, both Node's and ours.
 */
export function spareMemory(): void {
  // On a large machine, V8 would let garbage grow to four times what is really needed.
  setFlagsFromString('--heap-growing-percent=25');
  // Optimising Prisma's query compiler takes 80 MB and most of a second. That is seldom
  // earned back, since Prisma keeps the plan of every query but a `createMany`.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
}
