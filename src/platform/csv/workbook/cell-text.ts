import { damaged } from './archive.ts';

/** A cell holds 32,767 characters, and each may be escaped as seven. */
const MAX_LENGTH = 7 * 2 ** 15;

/** Gathers the value of a cell or of a shared string. Rich text has it in several runs. */
export class CellText {
  #text = '';
  #isInValue = false;
  /** Japanese text may be followed by its pronunciation, which is no part of it. */
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
    this.#isInValue = (name === 't' || name === 'v') && !this.#isPhonetic;
  }

  add(text: string): void {
    if (this.#isInValue) this.#text += text;
    if (this.#text.length > MAX_LENGTH) throw damaged();
  }

  close(name: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    this.#isInValue = false;
  }

  /** What has been gathered since the last time. */
  take(): string {
    const text = this.#text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
    this.#text = '';
    return text.trim();
  }
}
