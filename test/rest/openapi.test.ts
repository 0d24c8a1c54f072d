import { expect, test } from 'vitest';
import { openApiDocument } from '../../src/api/rest/openapi.ts';

const document = JSON.parse(JSON.stringify(openApiDocument('https://api.example')));

/** Every object in the document, with its path. */
function nodesIn(node, path = '') {
  if (typeof node !== 'object' || node === null) return [];
  const inner = Object.entries(node).flatMap(([key, it]) => nodesIn(it, `${path}/${key}`));
  return [[path, node], ...inner];
}

test('every field and every parameter is described', () => {
  const named = nodesIn(document).filter(([path]) => /\/(properties|parameters)\/\w+$/.test(path));
  expect(named.length).toBeGreaterThan(200);
  expect(named.flatMap(([path, it]) => (it.description ? [] : path))).toEqual([]);
});

/** What Python, Java, Go, PHP, .NET and Rust all read alike. */
function isPortable(pattern) {
  const plain = pattern.replace(/\\(x[\da-f]{2}|[dsw]|[^\w\s])/g, '_');
  return !/\\|\(\?[^:]|\[[^\]]*(\[|&&|--)|[^ -~]/.test(plain);
}

test('its patterns keep to the syntax that languages share', () => {
  const patterns = nodesIn(document).flatMap(([, it]) => it.pattern ?? []);
  expect(patterns.length).toBeGreaterThan(10);
  expect(patterns.filter((it) => !isPortable(it))).toEqual([]);
  expect([/\p{L}/u, /\u2028/, /[[\]]/, /(?<=a)b/].filter((it) => isPortable(it.source))).toEqual(
    [],
  );
});

test.for([
  ['name', 'Þóra 山田', 'two\nlines'],
  ['type', 'ÖLDUNGUR_6-7', 'an adult'],
  ['email', 'þóra+x@bücher.example', 'a[b]@example.com'],
  ['phone', '+354 (0) 611-1234', 'call me'],
])('the pattern of %s takes %s', ([field, good, bad]) => {
  const pattern = new RegExp(
    document.components.schemas.ParticipantInput.properties[field].pattern,
  );
  expect([pattern.test(good), pattern.test(bad)]).toEqual([true, false]);
});
