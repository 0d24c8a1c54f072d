// Follows HTML as it is written, to tell where the next value lands. It reads each character once.

const MAX_TAGS = 10_000;

/** Enough of a name, or of an attribute's value, to tell what kind it is. */
const KEPT = 20;

const SPACE = /\s/;

export class MarkupCursor {
  state: 'text' | 'bracket' | 'tag' | 'equals' | 'value' = 'text';
  /** The name of the last tag, with its slash if it was a closing one. */
  tag = '';
  attribute = '';
  /** How the attribute's value starts. */
  value = '';
  /** The mark that will end the value. Empty where it has no quotes. */
  quote = '';
  #word: 'tag' | 'attribute' | undefined;
  #tags = 0;

  read(html: string): void {
    for (const character of html) {
      if (this.state === 'text' || this.state === 'bracket') this.#inText(character);
      else if (this.state === 'tag') this.#inTag(character);
      else if (this.state === 'equals') this.#afterEquals(character);
      else this.#inValue(character);
    }
  }

  #inText(character: string): void {
    if (this.state === 'text' || !/[a-z/]/i.test(character)) {
      this.state = character === '<' ? 'bracket' : 'text';
      return;
    }
    if (++this.#tags > MAX_TAGS) throw new RangeError(`It makes more than ${MAX_TAGS} tags.`);
    [this.state, this.#word, this.tag] = ['tag', 'tag', character.toLowerCase()];
  }

  #inTag(character: string): void {
    if (character === '>') this.state = 'text';
    else if (character === '=') [this.state, this.#word, this.value] = ['equals', undefined, ''];
    else if (SPACE.test(character)) this.#word = undefined;
    else if (!this.#word) [this.#word, this.attribute] = ['attribute', character.toLowerCase()];
    else if (this[this.#word].length < KEPT) this[this.#word] += character.toLowerCase();
  }

  #afterEquals(character: string): void {
    this.quote = character === '"' || character === "'" ? character : '';
    if (SPACE.test(character)) return;
    this.state = 'value';
    if (!this.quote) this.#inValue(character);
  }

  #inValue(character: string): void {
    if (this.quote ? character === this.quote : SPACE.test(character)) this.state = 'tag';
    else if (!this.quote && character === '>') this.state = 'text';
    else if (this.value.length < KEPT) this.value = (this.value + character).trimStart();
  }
}
