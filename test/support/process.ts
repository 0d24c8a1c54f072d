// The built `waypost` command, run as a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { stopPostmaster } from '../../src/platform/embedded/cluster.ts';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** A folder that is closed to other users and has a space in its name. It goes with the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'waypost scratch '));
  onTestFinished(async () => {
    await stopPostmaster(join(folder, 'postgres'));
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

export function waypost(
  args: string[],
  env = {},
  { main = join(PROJECT, 'dist/cli/main.js'), ...options } = {},
) {
  const child = spawn(process.execPath, [main, ...args], {
    env: { PATH: process.env.PATH, PORT: '0', ...env },
    ...options,
  });
  const run = { child, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      run[stream] += text;
    });
  }
  /** Resolves to the exit status and the output. */
  run.ended = once(child, 'close').then(([status]) => ({
    status,
    stdout: run.stdout,
    stderr: run.stderr,
  }));
  onTestFinished(async () => {
    child.kill('SIGTERM');
    await run.ended;
  });
  return run;
}

/** Runs `waypost start`, and waits until it is ready. `printed('Password')` reads its greeting. */
export async function startWaypost(env, { before = [], args = [], ...options } = {}) {
  const run = waypost([...before, 'start', ...args], env, options);
  const died = run.ended.then(({ stderr }) => Promise.reject(new Error(`It exited: ${stderr}`)));
  died.catch(() => {});
  const address = () => run.stdout.match(/(http:\S+)\/(graphql|health)/)?.[1];
  while (!address()) await Promise.race([once(run.child.stdout, 'data'), died]);
  const printed = (label) => run.stdout.match(new RegExp(`${label}: +(\\S+)`))?.[1];
  return Object.assign(run, { printed, url: address() });
}
