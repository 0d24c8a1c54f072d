// Builds console/, with each file compressed beforehand, and writes the types
// that its GraphQL documents get from schema.graphql.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { minifyIntrospection, outputIntrospectionFile } from '@gql.tada/internal';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { build } from 'vite';
import { noticesFor } from './notices.js';

const FOLDER = 'console/generated/files';

const schema = introspectionFromSchema(buildSchema(readFileSync('schema.graphql', 'utf8')));
const types = outputIntrospectionFile(minifyIntrospection(schema), { fileType: '.d.ts' });

const { output } = await build({
  root: 'console',
  base: './',
  configFile: false,
  logLevel: 'error',
  mode: 'production',
  build: { outDir: 'generated/files', assetsInlineLimit: 0, reportCompressedSize: false },
});
writeFileSync('console/generated/schema.d.ts', types);
writeFileSync(
  `${FOLDER}/THIRD-PARTY-NOTICES.txt`,
  noticesFor(output.flatMap(({ moduleIds = [] }) => moduleIds)),
);

for (const name of readdirSync(`${FOLDER}/assets`)) {
  const path = `${FOLDER}/assets/${name}`;
  const bytes = readFileSync(path);
  // The highest quality takes ten times as long, for a tenth less.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 7 };
  writeFileSync(`${path}.br`, brotliCompressSync(bytes, { params }));
  writeFileSync(`${path}.gz`, gzipSync(bytes, { level: 9 }));
}
