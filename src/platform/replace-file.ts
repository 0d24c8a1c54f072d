import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { Writable } from 'node:stream';

/** The file gets its name only once `write` has succeeded, so an earlier one stays until then. */
export async function replaceFile(
  path: string,
  mode: number | undefined,
  write: (file: Writable) => Promise<void>,
): Promise<void> {
  const partial = `${path}.${process.pid}.part`;
  try {
    // One that a killed process left would keep its own mode.
    await rm(partial, { force: true });
    await write(createWriteStream(partial, { flags: 'wx', mode, flush: true }));
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
