import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT, scratchFolder } from '../support/process.ts';

test.for([
  ['domain/orders/a.ts', '../catalog/b.ts', 0],
  ['domain/catalog/a.ts', '../orders/b.ts', 1],
  ['domain/orders/a.ts', '../../messaging/b.ts', 1],
  ['domain/orders/a.ts', 'graphql', 1],
  ['domain/unlisted/a.ts', '../orders/b.ts', 1],
])('the layer rule, where %s imports %s, exits with %i', ([file, target, status]) => {
  const source = scratchFolder();
  mkdirSync(dirname(join(source, file)), { recursive: true });
  writeFileSync(join(source, file), `import { b } from '${target}';\n`);
  expect(
    spawnSync(process.execPath, [join(PROJECT, 'scripts/check-layers.js'), source]).status,
  ).toBe(status);
});
