// Brings a checkout to a runnable state with nothing but Node and npm, redoing only what is stale.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const at = (...path) => join(root, ...path);
const GENERATED = 'src/platform/database/generated';

/** Runs a Node script, and ends this process if the script fails. */
export function run(script, args, env = {}, stdio = 'inherit') {
  const { status } = spawnSync(process.execPath, [script, ...args], {
    cwd: root,
    stdio,
    env: { ...process.env, CHECKPOINT_DISABLE: '1', ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const path of paths) {
    const isFolder = fs.statSync(at(path)).isDirectory();
    const names = isFolder ? fs.readdirSync(at(path), { recursive: true }).sort() : [''];
    for (const name of names) {
      const file = at(path, name);
      if (path === 'console' && name.startsWith('generated')) continue;
      if (fs.statSync(file).isFile()) hash.update(name).update(fs.readFileSync(file));
    }
  }
  return hash.digest('hex');
}

/** Runs `make` unless `output` was made from these very inputs. */
function whenStale(output, inputs, make) {
  const stamp = at(output, '.stamp');
  const wanted = fingerprint(inputs);
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === wanted) return;
  make();
  fs.writeFileSync(stamp, wanted);
}

function isInstalled() {
  const { packages } = JSON.parse(fs.readFileSync(at('package-lock.json'), 'utf8'));
  return Object.entries(packages).every(([path, { version, optional }]) => {
    if (path === '' || optional) return true;
    const manifest = at(path, 'package.json');
    return fs.existsSync(manifest) && JSON.parse(fs.readFileSync(manifest)).version === version;
  });
}

export function install() {
  // An install that was killed can leave every manifest in place, and other files missing.
  const unfinished = at('dist/.installing');
  if (isInstalled() && !fs.existsSync(unfinished)) return;
  console.error('Installing packages...');
  fs.mkdirSync(at('dist'), { recursive: true });
  fs.writeFileSync(unfinished, '');
  // No dependency needs its install script, and Prisma's would download a binary.
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  // A part of Prisma's command that we never run warns that it wants Node 22.
  run(process.env.npm_execpath, [...args, '--loglevel=error']);
  fs.rmSync(unfinished, { force: true });
}

export function build() {
  whenStale(GENERATED, ['prisma/schema', 'package.json'], () => {
    // Generating does not use the schema engine, but would try to download it unless one is named.
    const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
    run(at('node_modules/prisma/build/index.js'), ['generate'], env, ['ignore', 2, 2]);
  });
  whenStale('dist', ['src', 'scripts', 'tsconfig.json', 'package-lock.json'], () => {
    console.error('Building...');
    fs.rmSync(at('dist'), { recursive: true, force: true });
    run(at('node_modules/typescript/bin/tsc'), ['--noCheck', '--emitDeclarationOnly']);
    run(at('scripts/bundle.js'), []);
    fs.chmodSync(at('dist/cli/main.js'), 0o755);
  });
  const sources = ['console', 'schema.graphql', 'scripts', 'package-lock.json'];
  whenStale('console/generated', sources, () => {
    console.error('Building the console...');
    run(at('scripts/build-console.js'), [], { NODE_ENV: 'production' });
  });
  // It is built apart, so that a change to the server does not build it again.
  whenStale('dist/console', ['console/generated/.stamp'], () => {
    fs.rmSync(at('dist/console'), { recursive: true, force: true });
    fs.cpSync(at('console/generated/files'), at('dist/console'), { recursive: true });
  });
}
