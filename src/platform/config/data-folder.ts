import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomToken } from '../crypto.ts';
import { describeError, StartupError } from '../errors.ts';

/** A random secret that is made on first use and kept in the data folder. */
export function keptSecret(folder: string, name: string): string {
  const file = join(folder, name);
  try {
    if (!existsSync(file)) create(folder, file);
    return readFileSync(file, 'utf8').trim();
  } catch (error) {
    const cause = describeError(error);
    throw new StartupError(`The data folder ${folder} (WAYPOST_DATA_DIR) is unusable: ${cause}`);
  }
}

/** Links a finished draft into place, so that neither a crash nor a race leaves half a secret. */
function create(folder: string, file: string): void {
  const draft = `${file}.${randomToken(6)}`;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(draft, randomToken(32), { mode: 0o600, flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
}
