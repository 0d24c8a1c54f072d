// The secret that every key is derived from: a setting, or outside production a generated file.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { randomToken, stampOf } from '../crypto.ts';
import { keptSecret } from './data-folder.ts';
import type { Settings } from './settings.ts';

const FILE = 'token-secret';

function isGenerated(settings: Settings): boolean {
  return !settings.WAYPOST_TOKEN_SECRET && !settings.production;
}

/** Only a command gets this far in production with no secret, and then it has no use for one. */
export function tokenSecret(settings: Settings): string {
  if (isGenerated(settings)) return keptSecret(settings.WAYPOST_DATA_DIR, FILE);
  return settings.WAYPOST_TOKEN_SECRET ?? randomToken();
}

/** The secret if there is one already. It makes none. */
export function givenSecret(settings: Settings): string | undefined {
  const isKept = isGenerated(settings) && existsSync(join(settings.WAYPOST_DATA_DIR, FILE));
  return isKept ? tokenSecret(settings) : settings.WAYPOST_TOKEN_SECRET;
}

export function homeOfSecret(settings: Settings): string {
  const isKept = isGenerated(settings) && givenSecret(settings);
  return isKept ? join(settings.WAYPOST_DATA_DIR, FILE) : "the server's WAYPOST_TOKEN_SECRET";
}

/** Tells two secrets apart, and gives neither away. Backups hold it, so it never changes. */
export function stampOfSecret(secret: string): string {
  return stampOf(secret, 'backup', 'token secret');
}
