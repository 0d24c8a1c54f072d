import { existsSync } from 'node:fs';
import { filedCopy } from '../adapters/audit/files.ts';
import { mirrorFolder, verifyMirrored } from '../adapters/audit/mirror.ts';
import type { Verdict } from '../domain/audit/ocsf.ts';
import { storedCopy, verifyChain } from '../domain/audit/verify.ts';
import { readSettings } from '../platform/config/settings.ts';
import { describeError, StartupError } from '../platform/errors.ts';
import { withServices } from '../server/with-services.ts';

interface Flags {
  dir?: string;
  only?: 'database' | 'files';
  json?: boolean;
}

async function verdictOf({ dir, only }: Flags): Promise<Verdict> {
  const folder = dir ?? mirrorFolder(readSettings(process.env, { needsSecrets: false }));
  if (only === 'files') {
    if (!existsSync(folder)) throw new StartupError(`There is no folder ${folder}.`);
    return verifyChain(filedCopy(folder));
  }
  return withServices(({ services }) =>
    only ? verifyChain(storedCopy(services)) : verifyMirrored(services, folder),
  );
}

export async function verifyAudit(flags: Flags): Promise<void> {
  const verdict = await verdictOf(flags).catch((error) => {
    if (!error.path) throw error;
    throw new StartupError(`Cannot read the audit files: ${describeError(error)}`);
  });
  const where = flags.only ? `the ${flags.only}` : 'the database and the files';
  const words = verdict.error ?? `The chain is whole in ${where}. Entries: ${verdict.entries}.`;
  console.log(flags.json ? JSON.stringify(verdict) : words);
  if (!verdict.valid) process.exitCode = 1;
}
