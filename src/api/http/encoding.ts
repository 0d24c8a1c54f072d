// Text in another encoding would be read with U+FFFD for its accents, and stored so.
import { isUtf8 } from 'node:buffer';
import { WaypostError } from '../../platform/errors.ts';

const notUtf8 = (): WaypostError =>
  new WaypostError('INVALID_INPUT', 'The request is not in UTF-8. Send its text in that encoding.');

export function demandUtf8(bytes: Uint8Array | ArrayBuffer): void {
  if (!isUtf8(bytes)) throw notUtf8();
}

/** The fields of a form, or of an address's query. */
export function fieldsIn(encoded: Buffer | string): URLSearchParams {
  if (typeof encoded !== 'string') demandUtf8(encoded);
  const text = String(encoded);
  for (const [escapes] of text.matchAll(/(?:%[89a-f][\da-f])+/gi))
    demandUtf8(Buffer.from(escapes.replaceAll('%', ''), 'hex'));
  return new URLSearchParams(text);
}

export function queryIn({ url }: Pick<Request, 'url'>): URLSearchParams {
  return fieldsIn(new URL(url).search);
}
