import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainTextOf } from '../../src/adapters/telegram/plain-text.ts';
import { renderTemplate } from '../../src/messaging/templates/render-template.ts';
import { readHtml, readMarkdownV2 } from './telegram-markup.ts';

const RUNS = { seed: 7, numRuns: 150 };
const MARKS = [...'_*[]()~`>#+-=|{}.!\\<&"\' \n$aþ🐋', '```', '&amp;', '<b>', '$&', '{{v}}'];
const value = fc.oneof(
  fc.string({ unit: fc.constantFrom(...MARKS), minLength: 1 }),
  fc.string({ unit: 'grapheme', minLength: 1 }),
);

const markdown = (template, scope = {}) =>
  readMarkdownV2(renderTemplate(template, 'markdown', scope));

test.for(['Sold.', '*open', '_a*b_c*', '[a](b', 'a > b', '`a'])(
  'the stand-in refuses the MarkdownV2 %s',
  (source) => expect(() => readMarkdownV2(source)).toThrow(),
);

test.for(['<p>a</p>', '<b>a', '<b><i>a</b></i>', '1 < 2'])(
  'the stand-in refuses the HTML %s',
  (source) => expect(() => readHtml(source)).toThrow(),
);

test.for([
  ['markdown', '{{v}}', []],
  ['markdown', '*{{v}}*', ['bold']],
  ['markdown', '**{{v}}**', ['bold']],
  ['markdown', '___{{v}}___', ['italic', 'underline']],
  ['markdown', '___{{v}}_**__', ['italic', 'underline']],
  ['markdown', '_{{none}}__{{v}}__{{none}}_', ['underline', 'italic']],
  ['markdown', '~||{{v}}||~', ['spoiler', 'strikethrough']],
  ['markdown', '`{{v}}`', ['code']],
  ['markdown', '```{{v}}```', ['pre']],
  ['markdown', '```json\n{{v}}```', ['pre']],
  ['markdown', '>*{{v}}*', ['bold']],
  ['markdown', '_[{{v}}](https://example.com/a_b?q={{v}})_', ['text_link', 'italic']],
  ['telegramHtml', '<b><i>{{v}}</i></b>', ['italic', 'bold']],
  ['telegramHtml', '<a href="https://example.com/a_b?q={{v}}">{{{v}}}</a>', ['text_link']],
])('any value arrives intact in %s %j', ([form, template, types]) => {
  const [type, read] = form === 'markdown' ? ['MARKDOWN', readMarkdownV2] : ['HTML', readHtml];
  const isIntact = fc.property(value, (v) => {
    const content = renderTemplate(template, form, { v });
    const { text, entities } = read(content);
    expect(text).toBe(v);
    expect(entities).toMatchObject(types.map((type) => ({ type, text: v })));
    for (const { url } of entities.filter((it) => it.type === 'text_link'))
      expect(url).toBe(`https://example.com/a_b?q=${encodeURIComponent(v)}`);
    expect(plainTextOf({ type, content }, { withLinks: false }).trim()).toBe(v.trim());
  });
  fc.assert(isIntact, RUNS);
});

test('whatever markers a template has, Telegram can read it and the value is there', () => {
  const unit = fc.constantFrom(...'_*~`[]().\\ \na', '__', '||', '```', '{{v}}', '](http://a.is)');
  const isRead = fc.property(fc.string({ unit, maxLength: 16 }), value, (marks, v) => {
    expect(markdown(`${marks} {{v}}`, { v }).text).toContain(v);
  });
  fc.assert(isRead, { ...RUNS, numRuns: 600 });
});

test.for([
  ['2 * 3 = 6 (or so).', '2 * 3 = 6 (or so).'],
  ['order_code_here', 'order_code_here'],
  ['Escaped by hand\\. \\*Not bold\\*', 'Escaped by hand. *Not bold*'],
  ['*a `b*c` d*', 'a b*c d'],
  ['*{{none}}*`{{none}}`!', '!'],
])('the template %s reads as %s', ([template, text]) => {
  expect(markdown(template).text).toBe(text);
});
