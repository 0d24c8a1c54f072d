import { MEGABYTE } from '../../domain/files/files.ts';
import { tooLarge } from '../../platform/errors.ts';

/** A sender that is cut off never sees the refusal, so this much more is read and thrown away. */
const PATIENCE = 64 * MEGABYTE;

const MAX_JSON = { values: 200_000, depth: 64 };

const [QUOTE, BACKSLASH, COMMA, ...BRACKETS] = Buffer.from('"\\,[{]}');

const tooDeep = (): Error => tooLarge('body', `JSON may be nested at most ${MAX_JSON.depth} deep.`);

/** For JSON that is parsed already. */
export function checkDepth(value: unknown, depth = 1): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_JSON.depth) throw tooDeep();
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}

/** Once parsed, a body of many small values takes thirty times its size, so they are counted. */
export function checkJson(body: Buffer): void {
  let [values, depth] = [0, 0];
  for (let at = 0; at < body.length; at++) {
    if (body[at] === QUOTE) {
      for (at++; at < body.length && body[at] !== QUOTE; at++) if (body[at] === BACKSLASH) at++;
      continue;
    }
    const bracket = BRACKETS.indexOf(body[at] as number);
    if (bracket >= 0) depth += bracket < 2 ? 1 : -1;
    if (body[at] === COMMA || bracket >= 2) values++;
    if (depth > MAX_JSON.depth) throw tooDeep();
    if (values > MAX_JSON.values)
      throw tooLarge('body', `JSON may have at most ${MAX_JSON.values} values.`);
  }
}

/** Reads a request's body, keeping no more of it than the limit. */
export async function readBody(request: Request, megabytes: number): Promise<Buffer<ArrayBuffer>> {
  const limit = megabytes * MEGABYTE;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size <= limit) chunks.push(chunk);
    if (size > limit + PATIENCE) break;
  }
  if (size > limit) throw tooLarge('body', `The request's body may be at most ${megabytes} MB.`);
  const body = Buffer.concat(chunks);
  if (/^\s*([[{]|$)/.test(body.toString('utf8', 0, 100))) checkJson(body);
  return body;
}
