// Bundles src/ with the packages that every start needs: finding and reading their two thousand
// files took Node longer than all the rest of a start. Names and lines stay, for stack traces.
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { noticesFor } from './notices.js';

/** These load on first use, and some read files beside their code. They stay in node_modules. */
const EXTERNAL = [
  '@graphql-yoga/render-graphiql',
  '@simplewebauthn/server',
  'bwip-js',
  'ical-generator',
  'iconv-lite',
  'nodemailer',
  'passkit-generator',
  'pdfkit',
  'postal-mime',
  'proper-lockfile',
  'stripe',
  'telegraf',
  'twilio',
  'undici',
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

const { output } = await build({
  input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
  platform: 'node',
  external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
  plugins: [compilerAsFile],
  transform: { target: 'node20.19' },
  output: {
    dir: 'dist',
    // As deep as src/platform/package.ts and src/server/plugins.ts, which find files from there.
    chunkFileNames: 'chunks/[name]-[hash].js',
    comments: false,
  },
});
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  noticesFor(output.flatMap((it) => it.moduleIds ?? [])),
);
