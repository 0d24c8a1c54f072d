import { knownMigrations } from '../database/migrate.ts';
import type { Header } from './format.ts';
import { BackupReader, fromNewerRelease } from './reader.ts';

/** Reads the whole file, so that a fault is named before any database is touched. */
export async function checkBackup(path: string): Promise<Header> {
  const reader = new BackupReader(path);
  try {
    const header = await reader.header();
    for await (const { part } of reader.parts()) if (part !== 'sequence') await reader.skipRows();
    const known = knownMigrations();
    if (header.migrations.some((name) => !known.includes(name)))
      throw fromNewerRelease(path, header.release);
    return header;
  } finally {
    await reader.close();
  }
}
