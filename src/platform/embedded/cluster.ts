// One Postgres data directory, and the postmaster that serves it.
import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '../errors.ts';
import { postgresAccount } from './account.ts';
import { postgresBinaries } from './binaries.ts';

export const SUPERUSER = 'waypost';
export const POLL_MS = 25;

export interface Postmaster {
  pid: number;
  port: number;
  isReady: boolean;
}

/**
 * The child enters the directory while it is still root, and on Linux then names it by /proc. So
 * the directory may lie below folders that are closed to Postgres's account, such as root's home.
 */
function launch(
  program: string,
  cluster: string,
  args: string[],
  stdio: StdioOptions,
): ChildProcess {
  const path = postgresAccount && process.platform === 'linux' ? '/proc/self/cwd' : cluster;
  return spawn(join(postgresBinaries(), program), ['-D', path, ...args], {
    ...postgresAccount,
    cwd: cluster,
    env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' },
    stdio,
    // In a group of its own, so that Ctrl-C lets us finish our requests before Postgres stops.
    detached: true,
  });
}

/** Makes the directory under another name first, so that a crash never leaves half a cluster. */
export async function createCluster(cluster: string, password: string): Promise<void> {
  const draft = fs.mkdtempSync(`${cluster}-draft-`);
  try {
    handOver(draft);
    const options = ['--encoding=UTF8', '--locale=C', '--auth=scram-sha-256', '--no-instructions'];
    await initialise(draft, password, [...options, `--username=${SUPERUSER}`]);
    fs.renameSync(draft, cluster);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    if (!fs.existsSync(join(cluster, 'PG_VERSION'))) throw error;
  }
}

/** initdb wants an empty directory, so the password reaches it in a file that it inherits open. */
async function initialise(draft: string, password: string, options: string[]): Promise<void> {
  const file = `${draft}.password`;
  fs.writeFileSync(file, password, { mode: 0o600 });
  handOver(file);
  const descriptor = fs.openSync(file, 'r');
  try {
    const pwfile = `--pwfile=${postgresAccount ? '/dev/fd/3' : file}`;
    const initdb = launch(
      'initdb',
      draft,
      [...options, pwfile],
      ['ignore', 'ignore', 'pipe', descriptor],
    );
    let complaints = '';
    initdb.stderr?.on('data', (chunk) => {
      complaints += chunk;
    });
    const [status] = await once(initdb, 'close');
    if (status !== 0) throw new StartupError(`Cannot create the embedded database: ${complaints}`);
  } finally {
    fs.closeSync(descriptor);
    fs.rmSync(file);
  }
}

/** Gives Postgres's account a path of root's, with all that is in it. */
function handOver(path: string): void {
  if (!postgresAccount || fs.statSync(path).uid === postgresAccount.uid) return;
  const inside = fs.statSync(path).isDirectory()
    ? fs.readdirSync(path, { recursive: true, encoding: 'utf8' })
    : [];
  for (const name of [...inside, '']) {
    fs.lchownSync(join(path, name), postgresAccount.uid, postgresAccount.gid);
  }
}

function isPostgres(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // After a crash the id may be a zombie's, or have gone to some other program.
    return (
      process.platform !== 'linux' ||
      /postgres/.test(fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8'))
    );
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function readPidFile(cluster: string): Postmaster | undefined {
  try {
    const lines = fs.readFileSync(join(cluster, 'postmaster.pid'), 'utf8').split('\n');
    const isReady = lines[7]?.trim() === 'ready';
    return { pid: Number.parseInt(lines[0] ?? '', 10), port: Number(lines[3]), isReady };
  } catch {
    return undefined;
  }
}

export function runningPostmaster(cluster: string): Postmaster | undefined {
  const postmaster = readPidFile(cluster);
  return postmaster && postmaster.pid > 0 && isPostgres(postmaster.pid) ? postmaster : undefined;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Resolves when the new postmaster is ready or has given up. Its output goes to `logFile`. */
export async function startPostmaster(
  cluster: string,
  logFile: string,
  port?: number,
): Promise<void> {
  port ??= await freePort();
  const stale = readPidFile(cluster);
  if (stale && stale.pid > 0 && !isPostgres(stale.pid)) {
    fs.rmSync(join(cluster, 'postmaster.pid'), { force: true });
  }
  handOver(cluster);
  const settings = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    // Refused orders are errors to Postgres; their statements and rows hold personal details.
    'log_min_messages=log',
    'log_min_error_statement=panic',
    'log_checkpoints=off',
  ].flatMap((setting) => ['-c', setting]);
  const output = fs.openSync(logFile, 'a', 0o600);
  const child = launch('postgres', cluster, settings, ['ignore', output, output]);
  fs.closeSync(output);
  await once(child, 'spawn');
  child.unref();
  const isAlive = (): boolean => child.exitCode === null && child.signalCode === null;
  while (isAlive() && !runningPostmaster(cluster)?.isReady) await sleep(POLL_MS);
}

/** A fast shutdown: open transactions roll back, and everything committed is flushed. */
export async function stopPostmaster(cluster: string): Promise<void> {
  const postmaster = runningPostmaster(cluster);
  if (!postmaster) return;
  process.kill(postmaster.pid, 'SIGINT');
  while (isPostgres(postmaster.pid)) await sleep(POLL_MS);
}
