// Bundles src/ with the packages that every start needs: finding and reading their many files
// was half of a start. Names and lines stay, for stack traces. See also chunk-loader.js.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { noticesFor } from './notices.js';

/** These load on first use, and some read files beside their code. They stay in node_modules. */
const EXTERNAL = [
  '@graphql-yoga/render-graphiql',
  '@simplewebauthn/server',
  'bwip-js',
  'fontkit',
  'ical-generator',
  'iconv-lite',
  'linebreak',
  'nodemailer',
  'numfmt',
  'passkit-generator',
  'pdfkit',
  'postal-mime',
  'proper-lockfile',
  'stripe',
  'telegraf',
  'twilio',
  'undici',
  'yauzl',
  'woff2-encoder',
  // Optional, and never installed by us.
  'pg-native',
  'typescript',
];

/** The library and the command share their chunks, so a plugin gets the running server's copy. */
const ENTRIES = [
  'index',
  'cli/main',
  // For the other scripts and the benchmark.
  'api/graphql/schema',
  'platform/database/migrate',
  'platform/embedded/start-embedded',
  'platform/log',
];

/** Prisma ships its query compiler as base64 in a module, which would stay in memory twice. */
const compilerAsFile = {
  name: 'compiler-as-file',
  load: {
    filter: { id: /\.wasm-base64\.mjs$/ },
    async handler(id) {
      const source = Buffer.from((await import(pathToFileURL(id).href)).wasm, 'base64');
      this.emitFile({ type: 'asset', fileName: 'chunks/query-compiler.wasm', source });
      // Prisma gives this to Buffer.from, which takes bytes as well as base64.
      return `import { readFileSync } from 'node:fs';
        export const wasm = readFileSync(new URL('query-compiler.wasm', import.meta.url));`;
    },
  },
};

/** Code that runs from kept bytecode cannot `import()`, so the loader lends it a function. */
const lentImport = {
  name: 'lent-import',
  renderChunk: (code) => code.replaceAll(/(?<=[\s(])import\(/g, '__import('),
};

/** The ES module that stands for an entry. One that exports nothing is a command. */
function writeEntry({ name, fileName, exports }) {
  const path = `dist/${name}.js`;
  const loader = posix.relative(posix.dirname(path), 'dist/chunks/loader.js');
  const opening = `import { load } from './${loader}';`;
  const call = `load('./${posix.basename(fileName)}');`;
  const lines =
    exports.length > 0
      ? [opening, `export const { ${exports.join(', ')} } = ${call}`]
      : ['#!/usr/bin/env node', opening, call];
  mkdirSync(posix.dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join('\n')}\n`);
}

// As deep as src/platform/package.ts and src/server/plugins.ts, which find files from there.
const chunkFile = ({ name }) => `chunks/${posix.basename(name)}-[hash].cjs`;

const { output } = await build({
  input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
  platform: 'node',
  external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
  plugins: [compilerAsFile, lentImport],
  transform: { target: 'node20.19' },
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    entryFileNames: chunkFile,
    chunkFileNames: chunkFile,
    comments: false,
  },
});
for (const entry of output.filter(({ isEntry }) => isEntry)) writeEntry(entry);
const notices = noticesFor(output.flatMap(({ moduleIds = [] }) => moduleIds));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices);

copyFileSync('scripts/chunk-loader.js', 'dist/chunks/loader.js');
const { keepBytecode } = await import('../dist/chunks/loader.js');
await import('../dist/index.js');
keepBytecode();
