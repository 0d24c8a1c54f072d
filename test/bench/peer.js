import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { InvalidArgumentError } from 'commander';
import { CONNECTIONS, median } from './load.js';

export function checkPeer(folder) {
  if (!existsSync(join(folder, 'run.mjs'))) throw new InvalidArgumentError('It has no run.mjs.');
  if (existsSync(join(folder, 'node_modules'))) return folder;
  throw new InvalidArgumentError('Run `npm install` in it first.');
}

/** Runs the peer's own benchmark on our Postgres. It prints its figures as JSON. */
export async function runPeer(folder, databaseUrl, seconds) {
  const flags = {
    'database-url': databaseUrl,
    seconds,
    connections: CONNECTIONS,
    only: 'detail,checkoutBatched',
  };
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(process.execPath, ['run.mjs', ...args], { cwd: folder, stdio });
  const report = await json(child.stdout).catch(() => {
    throw new Error('The peer printed no figures.');
  });
  const rate = ({ opsPerSecond, errors, sqlStatementsPerOp }) => ({
    perSecond: opsPerSecond,
    statements: sqlStatementsPerOp,
    errors: Object.values(errors).reduce((total, count) => total + count, 0),
  });
  return {
    name: report.peer,
    detail: rate(report.detail),
    checkoutBatched: rate(report.checkoutBatched),
    startupMs: median(report.coldStartMs),
    memoryMb: report.rssAfterLoadMb,
  };
}
