// The values that a template can print, beyond text and numbers.
import { toMajor } from '../../platform/money.ts';

/** Written with its currency in a body, and as a bare number in a subject or an address. */
export class Amount {
  readonly #written: string;
  readonly #plain: string;

  constructor(minor: bigint, currency: string, written: string) {
    this.#plain = toMajor(minor, currency);
    this.#written = written;
  }

  write(isBody: boolean): string {
    return isBody ? this.#written : this.#plain;
  }

  toJSON(): string {
    return this.#plain;
  }
}

/** A ready-made part of a message. Its HTML is ours, and is the only value that is not escaped. */
export class Block {
  readonly #forms: { html: string; text: string };

  constructor(html: string, text: string) {
    this.#forms = { html, text };
  }

  write(form: 'html' | 'text'): string {
    return this.#forms[form];
  }

  toJSON(): string {
    return this.#forms.text;
  }
}

export function textOf(value: unknown, isBody = false): string {
  if (value instanceof Amount) return value.write(isBody);
  if (value instanceof Block) return value.write('text');
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map((item) => textOf(item, isBody)).join(', ');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
