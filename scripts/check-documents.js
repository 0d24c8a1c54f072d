// Every GraphQL document of the console must be valid against the schema. Types miss some faults.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  buildSchema,
  Kind,
  NoDeprecatedCustomRule,
  parse,
  specifiedRules,
  validate,
  visit,
} from 'graphql';

const folder = process.argv[2] ?? fileURLToPath(new URL('../console', import.meta.url));
const schema = buildSchema(readFileSync(new URL('../schema.graphql', import.meta.url), 'utf8'));

const definitions = readdirSync(folder, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name) && !name.startsWith('generated'))
  .flatMap((name) =>
    [...readFileSync(join(folder, name), 'utf8').matchAll(/graphql\(\s*`(.*?)`/gs)].flatMap(
      ([, text]) => parse(text).definitions.map((node) => ({ name, node })),
    ),
  );

function withFragments(node, all = new Set()) {
  all.add(node);
  visit(node, {
    FragmentSpread({ name }) {
      const found = definitions.find(
        (it) => it.node.kind === Kind.FRAGMENT_DEFINITION && it.node.name.value === name.value,
      );
      if (found && !all.has(found.node)) withFragments(found.node, all);
    },
  });
  return [...all];
}

for (const { name, node } of definitions) {
  if (node.kind !== Kind.OPERATION_DEFINITION) continue;
  const document = { kind: Kind.DOCUMENT, definitions: withFragments(node) };
  for (const fault of validate(schema, document, [...specifiedRules, NoDeprecatedCustomRule])) {
    console.error(`${name}: ${fault.message}`);
    process.exitCode = 1;
  }
}
