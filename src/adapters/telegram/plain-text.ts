// Formatted text as plain text, for when Telegram will not take it as it is.
import { htmlToText } from 'html-to-text';
import type { TelegramPart } from '../../messaging/message.ts';

/** In UTF-16 units, counted after the markup is read. */
export const MAX_LENGTH = 4096;

/** In turn: an escape, a link's address, a code block, inline code, a marker. */
const MARKDOWN =
  /\\(.)|\]\(((?:\\.|[^\\)])*)\)|```[^\n]*\n((?:\\.|[^\\`])*)```|`((?:\\.|[^\\`])*)`|[*_~|[>]/gs;

const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');

function fromMarkdown(markdown: string, withLinks: boolean): string {
  return markdown.replace(MARKDOWN, (_, escaped, url, block, code) => {
    if (url) return withLinks ? ` (${unescaped(url)})` : '';
    return escaped ?? unescaped(block ?? code ?? '');
  });
}

const LINK = /<a\s[^<>]*?href\s*=\s*(?:"([^"]*)"|'([^']*)')[^<>]*>((?:(?!<a\s).)*?)<\/a>/gis;
const LINE_END = /<br\s*\/?>|<\/(p|div|li|tr|h\d)>\n?/gi;
const TAG = /<\/?[a-z][\w-]*(\s[^<>]*)?\/?>/gi;

/** Every space and line break counts in Telegram's HTML, so only entities are left to a parser. */
function fromHtml(html: string, withLinks: boolean): string {
  const text = html
    .replace(LINK, withLinks ? '$3 ($1$2)' : '$3')
    .replace(LINE_END, '\n')
    .replace(TAG, '');
  return htmlToText(`<pre>${text.replaceAll('<', '&lt;')}</pre>`, { wordwrap: false });
}

/** With links, each address follows its label. */
export function plainTextOf({ type, content }: TelegramPart, { withLinks = true } = {}): string {
  if (type === 'MARKDOWN') return fromMarkdown(content, withLinks);
  return type === 'HTML' ? fromHtml(content, withLinks) : content;
}

/** After a line or a word if one ends in the second half, and never inside a character. */
function endOfPiece(text: string): number {
  if (text.length <= MAX_LENGTH) return text.length;
  const gap = ['\n', ' ']
    .map((it) => text.lastIndexOf(it, MAX_LENGTH - 1))
    .find((index) => index >= MAX_LENGTH / 2);
  if (gap) return gap + 1;
  const last = new Intl.Segmenter().segment(text.slice(0, MAX_LENGTH + 2)).containing(MAX_LENGTH);
  return last?.index || MAX_LENGTH;
}

/** Text of any length as messages that fit. Telegram refuses a blank one. */
export function inPieces(text: string): TelegramPart[] {
  const pieces: TelegramPart[] = [];
  for (let rest = text; rest; ) {
    const end = endOfPiece(rest);
    pieces.push({ type: 'PLAINTEXT', content: rest.slice(0, end) });
    rest = rest.slice(end);
  }
  return pieces.filter(({ content }) => content.trim());
}
