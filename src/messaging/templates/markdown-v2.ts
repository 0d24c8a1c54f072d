// Telegram's MarkdownV2 refuses a message for one unescaped full stop. So here a template's markers
// count only where they pair up, and every other reserved character is escaped, as all values are.
import { textOf } from './values.ts';

type Pieces = readonly (string | { value: unknown })[];

const SLOT = /\0(\d+)\0/g;
const RESERVED = /[_*[\]()~`>#+\-=|{}.!\\]/g;

const CODE = '`(?:\\\\[^]|[^\\\\`])+`';
const TARGET = String.raw`\((?:\\.|(?!\]\()[^\\\s)])+\)`;

/** One step through a span. A marker in code or in a link's address does not end it. */
const STEP = String.raw`(?:\\[^]|${CODE}|\]${TARGET}|(?!${CODE}|\]${TARGET})[^\\])`;

/** In turn: an escape, a code block, inline code, a link, styled spans, a quotation mark. */
const MARKUP = new RegExp(
  [
    String.raw`\\(?<escaped>[\x21-\x7e])`,
    '```(?<language>[\\w+#-]*\\r?\\n)?(?<block>[^]*?)```',
    `(?<code>${CODE})`,
    String.raw`\[(?<label>(?:\\.|[^\\\][])+)\](?<target>${TARGET})`,
    `__(?<underlined>${STEP}+?)__(?!_)`,
    String.raw`(?<![\p{L}\p{N}_])_(?!_)(?<italic>(?:__|(?!_)${STEP})+)_(?!_)`,
    // Telegram's own way to part two underscores, which is added again where it is needed.
    String.raw`(?<=_)\*\*(?=_|$)`,
    String.raw`(?<marker>\|\||\*\*|[*~])(?<span>${STEP}+?)\k<marker>`,
    '(?<quote>(?<=^|\n)>)',
  ].join('|'),
  'gu',
);

/** Put around each marker of underscores, so that two which touch can be found and parted. */
const EDGE = '\0';

const backslashed = (text: string, characters: RegExp): string => text.replace(characters, '\\$&');

export function markdownV2(
  pieces: Pieces,
  inUrl: (value: unknown, before: string) => string,
): string {
  const source = pieces
    .map((piece, index) => (typeof piece === 'string' ? piece : `\0${index}\0`))
    .join('');
  const quoted = new Set(source.match(/^>.*/gm)?.flatMap((line) => line.match(SLOT) ?? []));
  const valueAt = (index: string): unknown => (pieces[Number(index)] as { value: unknown }).value;

  /** A bare line break would end a quotation, and Telegram refuses one that ends inside a style. */
  const filled = (text: string, reserved: RegExp): string =>
    backslashed(text, reserved).replace(SLOT, (slot, index) => {
      const value = backslashed(textOf(valueAt(index), true).replaceAll(EDGE, ''), reserved);
      return quoted.has(slot) ? backslashed(value, /\n/g) : value;
    });
  const verbatim = (text: string): string => filled(text.replace(/\\([\\`])/g, '$1'), /[`\\]/g);

  function address(target: string): string {
    const url = target.slice(1, -1).replace(/\\([\x21-\x7e])/g, '$1');
    const written = url.replace(SLOT, (_, index, at) => inUrl(valueAt(index), url.slice(0, at)));
    return backslashed(written, /[)\\]/g);
  }

  /** `open` holds the markers around this text, since a style cannot lie inside itself. */
  function styled(marker: string, span: string, open: string[]): string {
    const inner = write(span, [...open, marker]);
    if (inner === '' || open.includes(marker)) return inner;
    const written = marker.startsWith('_') ? EDGE + marker + EDGE : marker;
    return written + inner + written;
  }

  function markup(groups: Record<string, string | undefined>, open: string[]): string {
    const { escaped, language = '\n', block, code, label, target = '', marker, span = '' } = groups;
    if (escaped) return `\\${escaped}`;
    // With no line break after its opening, a block's first word would be taken for its language.
    if (block !== undefined) return `\`\`\`${language}${verbatim(block)}\`\`\``;
    if (code) return verbatim(code.slice(1, -1)).replace(/.+/s, '`$&`');
    if (label) return `[${write(label, [...open, '['])}](${address(target)})`;
    if (groups.underlined) return styled('__', groups.underlined, open);
    if (groups.italic) return styled('_', groups.italic, open);
    if (marker) return styled(marker === '**' ? '*' : marker, span, open);
    if (groups.quote) return open.length === 0 ? '>' : '\\>';
    return '';
  }

  function write(text: string, open: string[]): string {
    let [output, from] = ['', 0];
    for (const { 0: whole, index, groups = {} } of text.matchAll(MARKUP)) {
      output += filled(text.slice(from, index), RESERVED) + markup(groups, open);
      from = index + whole.length;
    }
    return output + filled(text.slice(from), RESERVED);
  }

  // Underscores that touch would be read as other markers. An empty bold span parts them.
  return write(source, [])
    .replaceAll(EDGE + EDGE, '**')
    .replaceAll(EDGE, '');
}
