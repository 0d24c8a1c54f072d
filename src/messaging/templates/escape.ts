// Puts a template's text and its values together, escaping each value for where it lands.
import Handlebars from 'handlebars';
import { markdownV2 } from './markdown-v2.ts';
import { MarkupCursor } from './markup-cursor.ts';
import { Block, textOf } from './values.ts';

/** `htmlAsText` is HTML on its way to becoming a mail's text part. */
export type Form = 'html' | 'htmlAsText' | 'subject' | 'text' | 'markdown' | 'telegramHtml' | 'url';

/** The template's own text, or a value. */
export type Piece = string | { value: unknown };

const SAFE_LINK = /^(https?:\/\/|mailto:|tel:)/i;

/** `before` is the address so far. A value that opens it is a whole address, and stays one. */
export function inUrl(value: unknown, before: string): string {
  const text = textOf(value).toWellFormed();
  if (/^\s*tel:$/i.test(before)) return text.replace(/[^\d+]/g, '');
  if (/^\s*mailto:$/i.test(before)) return encodeURIComponent(text).replace('%40', '@');
  if (before.trim() !== '') return encodeURIComponent(text);
  return SAFE_LINK.test(text) ? text.replace(/\s/g, encodeURIComponent) : '';
}

const LINKS = ['href', 'src', 'action', 'formaction', 'background', 'poster'];

const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0');

/** Right inside a string of JSON or of a script. */
const inScript = (text: string): string => text.replace(/[^\w .-]/g, (it) => `\\u${hex(it)}`);

const inStyle = (text: string): string =>
  text.replace(/[^\w #%.,\u0080-\uffff-]/g, (it) => `\\00${hex(it)}`);

function inAttribute(value: unknown, { attribute, value: before }: MarkupCursor): string {
  if (LINKS.includes(attribute)) return inUrl(value, before);
  if (attribute === 'style') return inStyle(textOf(value));
  const isCode = attribute.startsWith('on') || attribute === 'srcdoc';
  return isCode ? inScript(textOf(value)) : textOf(value, true);
}

type Escape = (text: string) => string;

function inMarkup(value: unknown, at: MarkupCursor, safe: Escape, block: BlockWriter): string {
  if (at.state === 'tag') return textOf(value).replace(/[^\w-]/g, '');
  if (at.state === 'equals' || at.state === 'value') {
    const text = safe(inAttribute(value, at));
    const isQuoted = at.state === 'value' && at.quote;
    return isQuoted ? text : text.replace(/\s/g, '&#32;');
  }
  if (at.tag === 'script') return inScript(textOf(value));
  if (at.tag === 'style') return inStyle(textOf(value));
  return value instanceof Block ? block(value) : safe(textOf(value, true));
}

const html = Handlebars.escapeExpression;

/** Telegram knows only four named entities. */
const telegramHtml = (text: string): string =>
  text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;')
    .replaceAll("'", '&#39;');

type BlockWriter = (block: Block) => string;

/** Writes the pieces of one text, in their order. `before` is all that it has written so far. */
type Writer = (piece: Piece, before: string) => string;

function markup(safe: Escape, block: BlockWriter): Writer {
  const cursor = new MarkupCursor();
  return (piece) => {
    // In `Anna <{{clientEmail}}>` the value would otherwise become a tag.
    const text =
      typeof piece === 'string'
        ? piece.replace(/<$/, '&lt;')
        : inMarkup(piece.value, cursor, safe, block);
    cursor.read(text);
    return text;
  };
}

function plain(write: (value: unknown, before: string) => string): Writer {
  return (piece, before) => (typeof piece === 'string' ? piece : write(piece.value, before));
}

const asBody = (): Writer => plain((value) => textOf(value, true));

const WRITERS: Record<Form, () => Writer> = {
  html: () => markup(html, (block) => block.write('html')),
  htmlAsText: () =>
    markup(html, (block) => block.write('text') && `<pre>${html(block.write('text'))}</pre>`),
  telegramHtml: () => markup(telegramHtml, (block) => telegramHtml(block.write('text'))),
  subject: () => plain((value) => textOf(value)),
  text: asBody,
  // Markdown's own markers depend on all of the text, so there the lengths are only added up.
  markdown: asBody,
  url: () => plain(inUrl),
};

const SHORTER: Partial<Record<Form, number>> = { markdown: 40_000, url: 8000 };

/** A longer subject is cut, since a mail that goes is worth more than the end of its subject. */
const MAX_SUBJECT = 1000;

export function assemble(pieces: readonly Piece[], form: Form, maxLength: number): string {
  let output = '';
  const [write, limit] = [WRITERS[form](), SHORTER[form] ?? maxLength];
  for (const piece of pieces) {
    output += write(piece, output);
    if (output.length > limit) throw new RangeError(`It makes more than ${limit} characters.`);
  }
  if (form === 'markdown') return markdownV2(pieces, inUrl);
  if (form !== 'subject') return form === 'url' ? output.trim() : output;
  const line = output.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, MAX_SUBJECT).toWellFormed();
}
