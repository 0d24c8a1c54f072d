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

const source = process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url));
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

function* faultsIn(path) {
  const layer = layerOf(path);
  if (layer < 0) yield 'is in no layer; add its folder to scripts/check-layers.js';
  const text = readFileSync(join(source, path), 'utf8');
  for (const [, target] of text.matchAll(/(?:from |import |import\()'([^']+)'/g)) {
    const isForbidden = target.startsWith('.')
      ? layerOf(posix.join(posix.dirname(path), target)) < layer
      : API_PACKAGES.test(target) && layer > LAYERS.indexOf('api/');
    if (isForbidden) yield `may not import ${target}`;
  }
}

for (const name of readdirSync(source, { recursive: true })) {
  const path = name.replaceAll(sep, '/');
  if (!path.endsWith('.ts') || path.includes('/generated/')) continue;
  for (const fault of faultsIn(path)) {
    console.error(`${path} ${fault}`);
    process.exitCode = 1;
  }
}
