// Reads MarkdownV2 and HTML by the Bot API's rules. Each gives `{ text, entities }`, where an
// entity is `{ type, text, url? }`, or throws what Telegram would object.

const STYLES = { __: 'underline', '||': 'spoiler', _: 'italic', '*': 'bold', '~': 'strikethrough' };
const CLOSERS = {
  ...Object.fromEntries(Object.entries(STYLES).map(([marker, type]) => [type, marker])),
  pre: '```',
  code: '`',
  text_link: ']',
};

class Formatted {
  text = '';
  entities = [];
  open = [];

  begin(type, more = {}) {
    this.open.push({ type, from: this.text.length, ...more });
  }

  end(more = {}) {
    const { from, tag, ...entity } = this.open.pop();
    const text = this.text.slice(from);
    if (text) this.entities.push({ ...entity, text, ...more });
  }

  finish() {
    if (this.open.length > 0) throw new Error(`Can't find end of ${this.open.at(-1).type} entity`);
    return { text: this.text, entities: this.entities };
  }
}

export function readMarkdownV2(source: string) {
  const out = new Formatted();
  let [at, isQuote] = [0, false];
  const take = (pattern) => {
    const match = pattern.exec(source.slice(at));
    if (match) at += match[0].length;
    return match;
  };
  while (at < source.length) {
    const inner = out.open.at(-1)?.type;
    const [character, next = ''] = [source[at], source[at + 1]];
    const reserved = inner === 'code' || inner === 'pre' ? '`' : '_*[]()~`>#+-=|{}.!';
    if (character === '\\' && next > '\0' && next <= '~') {
      out.text += next;
      at += 2;
    } else if (!reserved.includes(character)) {
      if (character === '\n' && isQuote && next !== '>') {
        out.finish();
        isQuote = false;
      }
      out.text += source[at++];
    } else if (
      inner &&
      source.startsWith(CLOSERS[inner], at) &&
      !(inner === 'italic' && next === '_')
    ) {
      at += CLOSERS[inner].length;
      if (inner !== 'text_link' || source[at] !== '(') out.end();
      else {
        const target = take(/^\(((?:\\.|[^\\)])*)\)/s);
        if (!target) throw new Error("Can't find end of a URL");
        out.end({ url: target[1].replace(/\\(.)/gs, '$1') });
      }
    } else if (character === '>' && (at === 0 || source[at - 1] === '\n')) {
      isQuote = true;
      at++;
    } else if (take(/^```([^\s`]+(?=\s))?(\r\n|\n\r|\n|\r)?/)) out.begin('pre');
    else if (take(/^`/)) out.begin('code');
    else if (take(/^\[/)) out.begin('text_link');
    else {
      const marker = take(/^(__|\|\||[_*~])/);
      if (!marker) throw new Error(`Character '${character}' is reserved and must be escaped`);
      out.begin(STYLES[marker[0]]);
    }
  }
  return out.finish();
}

const TAGS = new Map(
  Object.entries({
    bold: 'b strong',
    italic: 'i em',
    underline: 'u ins',
    strikethrough: 's strike del',
    spoiler: 'tg-spoiler span',
    text_link: 'a',
    code: 'code',
    pre: 'pre',
    blockquote: 'blockquote',
  }).flatMap(([type, tags]) => tags.split(' ').map((tag) => [tag, type])),
);

const NAMED = { amp: '&', lt: '<', gt: '>', quot: '"' };

const decoded = (text: string) =>
  text.replace(/&(?:(amp|lt|gt|quot)|#(\d+|x[\da-f]+));/g, (_, name, number) =>
    name ? NAMED[name] : String.fromCodePoint(Number(`0${number}`)),
  );

export function readHtml(source: string) {
  const out = new Formatted();
  const tokens = /([^<]+)|<(\/?)([\w-]+)((?:\s+[\w-]+(?:="[^"]*"|='[^']*')?)*)\s*>|</g;
  for (const [, text, slash, name = '', attributes] of source.matchAll(tokens)) {
    const tag = name.toLowerCase();
    if (text) out.text += decoded(text);
    else if (!TAGS.has(tag)) throw new Error(`Unsupported start tag "${tag}"`);
    else if (!slash) {
      const href = /href=(["'])(.*?)\1/s.exec(attributes)?.[2];
      out.begin(TAGS.get(tag), { tag, ...(href && { url: decoded(href) }) });
    } else if (out.open.at(-1)?.tag === tag) out.end();
    else throw new Error(`Unmatched end tag "${tag}"`);
  }
  return out.finish();
}
