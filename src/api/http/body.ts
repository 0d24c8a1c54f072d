import { WaypostError } from '../../platform/errors.ts';

const MEGABYTE = 1024 * 1024;

/** A sender that is cut off never sees the refusal, so this much more is read and thrown away. */
const PATIENCE = 64 * MEGABYTE;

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
  if (size <= limit) return Buffer.concat(chunks);
  throw new WaypostError('TOO_LARGE', `The request's body may be at most ${megabytes} MB.`);
}
