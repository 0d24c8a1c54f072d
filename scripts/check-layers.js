// The layer rule: a file imports only from its own folder and from those listed below it.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const LAYERS = [
  'index.ts',
  'cli/',
  'server/',
  'api/',
  'adapters/',
  'messaging/',
  'domain/consistency/',
  'domain/personal-data/',
  'domain/spreadsheets/',
  'domain/reports/',
  'domain/journal/',
  'domain/day/',
  'domain/notes/',
  'domain/quotations/',
  'domain/desk/',
  'domain/octo/',
  'domain/partners/',
  'domain/incoming-payments/',
  'domain/changes/',
  'domain/waiting-list/',
  'domain/tickets/',
  'domain/checkout/',
  'domain/payments/',
  'domain/invoices/',
  'domain/enrollments/',
  'domain/orders/',
  'domain/files/',
  'domain/clients/',
  'domain/pricing/',
  'domain/inventory/',
  'domain/catalog/',
  'domain/search/',
  'domain/audit/',
  'domain/accounts/',
  'domain/workspaces/',
  'domain/events/',
  'domain/context/',
  'platform/',
];

/** Packages that only the API layer may know. */
const API_PACKAGES = /^(graphql|@pothos\/|hono|@hono\/)/;

const CONSOLE_LAYERS = [
  'main.tsx',
  'shell/',
  'routes.ts',
  'screens/',
  'kit/',
  'api/',
  'generated/',
];

function* faultsIn(folder, layers, path) {
  const layerOf = (file) => layers.findIndex((it) => file.startsWith(it));
  const layer = layerOf(path);
  if (layer < 0) yield 'is in no layer; add its folder to scripts/check-layers.js';
  const text = readFileSync(join(folder, path), 'utf8');
  for (const [, target] of text.matchAll(/(?:from |import |import\()'([^']+)'/g)) {
    const isForbidden = target.startsWith('.')
      ? layerOf(posix.join(posix.dirname(path), target)) < layer
      : API_PACKAGES.test(target) && layer > layers.indexOf('api/');
    if (isForbidden) yield `may not import ${target}`;
  }
}

function check(folder, layers) {
  for (const name of readdirSync(folder, { recursive: true })) {
    const path = name.replaceAll(sep, '/');
    if (!/\.tsx?$/.test(path) || /(^|\/)generated\//.test(path)) continue;
    for (const fault of faultsIn(folder, layers, path)) {
      console.error(`${path} ${fault}`);
      process.exitCode = 1;
    }
  }
}

const [source, consoleSource] = ['../src', '../console'].map((it) =>
  fileURLToPath(new URL(it, import.meta.url)),
);
check(process.argv[2] ?? source, LAYERS);
// What leads out of its folder is in no layer, so the console cannot import from src/.
check(process.argv[3] ?? consoleSource, CONSOLE_LAYERS);
