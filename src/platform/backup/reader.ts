import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { describeError, StartupError } from '../errors.ts';
import { isRecord } from '../input.ts';
import { END_OF_ROWS, FORMAT_VERSION, type Header, header, type Part, part } from './format.ts';

const CHUNK = 256 * 1024;
const LONGEST_LINE = 1024 * 1024;
const TERMINATOR = Buffer.from(`\n${END_OF_ROWS}`);

/** Reads a backup from its start to its end, holding a chunk at a time. */
export class BackupReader {
  readonly #path: string;
  readonly #chunks: AsyncIterator<Buffer>;
  /** Begins with the line break after whatever was read last. */
  #rest: Buffer = Buffer.from('\n');
  #isOurs = false;

  constructor(path: string) {
    this.#path = path;
    // A failure of either stream reaches whoever reads the last.
    const text = pipeline(createReadStream(path), createGunzip({ chunkSize: CHUNK }), () => {});
    this.#chunks = text[Symbol.asyncIterator]();
  }

  async header(): Promise<Header> {
    const first = await this.#line();
    const { waypostBackup: version, release } = isRecord(first) ? first : ({} as Header);
    if (Number(version) > FORMAT_VERSION) throw fromNewerRelease(this.#path, String(release));
    const { data } = header.safeParse(first);
    if (!data) throw this.#unreadable('its first line is not a header');
    this.#isOurs = true;
    return data;
  }

  /** The caller reads the `rows` of a part that has them. It ends only if the checksum holds. */
  async *parts(): AsyncGenerator<Exclude<Part, { part: 'end' }>> {
    for (;;) {
      const { data } = part.safeParse(await this.#line());
      if (!data) throw this.#unreadable('a part of it is of no known kind');
      if (data.part === 'end') break;
      yield data;
    }
    if ((await this.#next()) || this.#rest.length > 1) throw this.#unreadable('it has two ends');
  }

  async *rows(): AsyncGenerator<Buffer> {
    for (;;) {
      const found = this.#rest.indexOf(TERMINATOR);
      // A terminator may lie across two chunks, so as much as could be its start is held back.
      const last = found < 0 ? Math.max(this.#rest.length - TERMINATOR.length, 0) : found;
      const rows = this.#rest.subarray(1, last + 1);
      this.#rest = this.#rest.subarray(found < 0 ? last : found + END_OF_ROWS.length);
      if (rows.length > 0) yield rows;
      if (found >= 0) return;
      await this.#readMore();
    }
  }

  async skipRows(): Promise<void> {
    for await (const _ of this.rows());
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  async #line(): Promise<unknown> {
    while (!this.#rest.includes('\n', 1) && this.#rest.length < LONGEST_LINE)
      await this.#readMore();
    const end = this.#rest.indexOf('\n', 1);
    const line = this.#rest.toString('utf8', 1, end);
    this.#rest = this.#rest.subarray(end);
    try {
      return JSON.parse(line);
    } catch {
      return undefined;
    }
  }

  async #readMore(): Promise<void> {
    const chunk = await this.#next();
    if (!chunk) throw this.#unreadable('it ends too soon');
    this.#rest = Buffer.concat([this.#rest, chunk]);
  }

  async #next(): Promise<Buffer | undefined> {
    const { value } = await this.#chunks.next().catch((error) => {
      throw error.syscall
        ? new StartupError(`Cannot read the backup: ${describeError(error)}`)
        : this.#unreadable(error.message);
    });
    return value;
  }

  #unreadable(cause: string): StartupError {
    const doubt = this.#isOurs ? '' : 'is not a Waypost backup, or ';
    return new StartupError(`${this.#path} ${doubt}is cut off or damaged: ${cause}.`);
  }
}

export function fromNewerRelease(path: string, release: string): StartupError {
  return new StartupError(`${path} is from a newer Waypost (${release}). Upgrade this one.`);
}
