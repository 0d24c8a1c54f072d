// Telegram's MarkdownV2 refuses a message for one unescaped full stop. So here a template's markers
// count only where they pair up, and every other reserved character is escaped, as all values are.
import { textOf } from './values.ts';

type Pieces = readonly (string | { value: unknown })[];

const SLOT = /\0(\d+)\0/g;
const RESERVED = /[_*[\]()~`>#+\-=|{}.!\\]/g;

/** In turn: an escape, a code block, inline code, a link, a styled span, a quotation mark. */
const MARKUP = new RegExp(
  [
    String.raw`\\(?<escaped>[\x21-\x7e])`,
    '```(?<block>[^]*?)```',
    '`(?<code>[^`]+)`',
    String.raw`\[(?<label>(?:\\.|[^\\\][])+)\]\((?<url>(?:\\.|[^\\\s)])+)\)`,
    String.raw`(?<marker>\|\||__|[*~]|(?<![\p{L}\p{N}])_)(?<span>(?:\\[^]|[^\\])+?)\k<marker>`,
    '(?<quote>(?<=^|\n)>)',
  ].join('|'),
  'gu',
);

const backslashed = (text: string, characters: RegExp): string => text.replace(characters, '\\$&');
const unescaped = (text: string): string => text.replace(/\\([\\`)])/g, '$1');

export function markdownV2(
  pieces: Pieces,
  inUrl: (value: unknown, before: string) => string,
): string {
  const valueAt = (index: string): unknown => (pieces[Number(index)] as { value: unknown }).value;
  const filled = (text: string): string =>
    text.replace(SLOT, (_, index) => textOf(valueAt(index), true));
  const plain = (text: string): string => backslashed(filled(text), RESERVED);
  const verbatim = (text: string): string => backslashed(filled(unescaped(text)), /[`\\]/g);

  function address(url: string): string {
    const written = unescaped(url).replace(SLOT, (_, index, at) =>
      inUrl(valueAt(index), url.slice(0, at)),
    );
    return backslashed(written, /[)\\]/g);
  }

  /** `open` holds the markers around this text, since a style cannot lie inside itself. */
  function write(text: string, open: string[]): string {
    let [output, from] = ['', 0];
    for (const { 0: whole, index, groups = {} } of text.matchAll(MARKUP)) {
      const { escaped, block, code, label, url = '', marker, span = '' } = groups;
      output += plain(text.slice(from, index));
      from = index + whole.length;
      if (escaped) output += whole;
      else if (block !== undefined) output += `\`\`\`${verbatim(block)}\`\`\``;
      else if (code) output += filled(code) && `\`${verbatim(code)}\``;
      else if (label) output += `[${write(label, [...open, '['])}](${address(url)})`;
      else if (marker) output += styled(marker, span, open);
      else output += open.length === 0 ? '>' : '\\>';
    }
    return output + plain(text.slice(from));
  }

  function styled(marker: string, span: string, open: string[]): string {
    const inner = write(span, [...open, marker]);
    if (inner === '' || open.includes(marker)) return inner;
    // Three underscores in a row would be misread, and an empty bold span parts them.
    const part = marker.startsWith('_') && /(?<!\\)_$/.test(inner) ? '**' : '';
    return `${marker}${inner}${part}${marker}`;
  }

  return write(
    pieces.map((piece, index) => (typeof piece === 'string' ? piece : `\0${index}\0`)).join(''),
    [],
  );
}
