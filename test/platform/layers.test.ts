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

test.for([
  ['check-layers.js', "import { b } from '../../kit/b.ts';", 0],
  ['check-layers.js', "import { b } from '../../shell/b.ts';", 1],
  ['check-layers.js', "import { b } from '../../../src/platform/b.ts';", 1],
  ['check-documents.js', 'graphql(`query A { me { email } }`);', 0],
  ['check-documents.js', 'graphql(`query A { me { emial } }`);', 1],
  ['check-documents.js', 'graphql(`query A { order { id } }`);', 1],
])('%s, on a screen with %s, exits with %i', ([script, code, status]) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'screens/day'), { recursive: true });
  writeFileSync(join(folder, 'screens/day/a.tsx'), `${code}\n`);
  const folders = script === 'check-layers.js' ? [scratchFolder(), folder] : [folder];
  const run = spawnSync(process.execPath, [join(PROJECT, 'scripts', script), ...folders]);
  expect(run.status).toBe(status);
});
