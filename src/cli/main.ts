#!/usr/bin/env node
import { Command } from 'commander';
import { StartupError, WaypostError } from '../platform/errors.ts';
import { VERSION } from '../platform/package.ts';

const program = new Command('waypost')
  .description('A GraphQL commerce and booking backend for tour operators.')
  .version(VERSION)
  .showHelpAfterError()
  .addHelpText(
    'after',
    `
Settings are environment variables. The main ones:
  DATABASE_URL      Postgres 15 or later. Unset: an embedded one in the data folder
  WAYPOST_DATA_DIR  The data folder (default .waypost)
  PORT, HOST        Where to listen (default 4000 on 127.0.0.1)
  MAIL_URL          An SMTP server, as smtp://user:password@host:587`,
  );

// Each command loads its code when it runs, so that --help answers at once.
program
  .command('start')
  .description('migrate the database and serve')
  .action(async () => (await import('./start.ts')).start());

program
  .command('migrate')
  .description('bring the database up to date, and exit')
  .action(async () => (await import('./migrate.ts')).migrate());

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof StartupError || error instanceof WaypostError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
