import { writeFileSync } from 'node:fs';
import { build } from './set-up.js';

build();
const { printedSchema } = await import('../dist/api/graphql/schema.js');
writeFileSync(new URL('../schema.graphql', import.meta.url), printedSchema());
