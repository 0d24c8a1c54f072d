// Puts a template's text and its values together, escaping each value for where it lands.
import Handlebars from 'handlebars';
import { markdownV2 } from './markdown-v2.ts';
import { Block, textOf } from './values.ts';

/** `htmlAsText` is HTML on its way to becoming a mail's text part. */
export type Form = 'html' | 'htmlAsText' | 'subject' | 'text' | 'markdown' | 'telegramHtml' | 'url';

/** The template's own text, or a value. */
export type Piece = string | { value: unknown };

const SAFE_LINK = /^(https?:\/\/|mailto:|tel:)/i;

/** `before` is the address so far. A value that opens it is a whole address, and stays one. */
export function inUrl(value: unknown, before: string): string {
  const text = textOf(value).toWellFormed();
  if (before.trim() !== '') return encodeURIComponent(text);
  return SAFE_LINK.test(text) ? text.replace(/\s/g, encodeURIComponent) : '';
}

const OPEN_LINK = /\s(?:href|src)\s*=\s*(?:"([^"]*)|'([^']*))$/i;
const UNQUOTED_ATTRIBUTE = /<[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*=\s*[^\s<>"']*$/;

function inMarkup(value: unknown, before: string, safe: (text: string) => string): string {
  const tag = before.slice(Math.max(0, before.lastIndexOf('<'))).slice(0, 4000);
  const link = OPEN_LINK.exec(tag);
  if (link) return safe(inUrl(value, link[1] ?? link[2] ?? ''));
  if (UNQUOTED_ATTRIBUTE.test(tag)) return safe(encodeURIComponent(textOf(value).toWellFormed()));
  return safe(textOf(value, true));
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

const WRITERS: Record<Exclude<Form, 'markdown'>, (value: unknown, before: string) => string> = {
  html: (value, before) =>
    value instanceof Block ? value.write('html') : inMarkup(value, before, html),
  htmlAsText: (value, before) =>
    value instanceof Block
      ? `<pre>${html(value.write('text'))}</pre>`
      : inMarkup(value, before, html),
  telegramHtml: (value, before) => inMarkup(value, before, telegramHtml),
  subject: (value) => textOf(value),
  text: (value) => textOf(value, true),
  url: inUrl,
};

export function assemble(pieces: readonly Piece[], form: Form, maxLength: number): string {
  let output = '';
  // Markdown's own markers depend on all of the text, so there the lengths are only added up.
  const write = WRITERS[form === 'markdown' ? 'text' : form];
  for (const piece of pieces) {
    output += typeof piece === 'string' ? piece : write(piece.value, output);
    if (output.length > maxLength)
      throw new RangeError(`It makes more than ${maxLength} characters.`);
  }
  if (form === 'markdown') return markdownV2(pieces, inUrl);
  if (form === 'subject') return output.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return form === 'url' ? output.trim() : output;
}
