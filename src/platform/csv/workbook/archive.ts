// A workbook is a zip archive of XML parts. Each is parsed as it is unpacked, and never held whole.
import { StringDecoder } from 'node:string_decoder';
import { crc32 } from 'node:zlib';
import { Parser } from 'htmlparser2';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { tooLarge, WaypostError } from '../../errors.ts';
import { unreadable } from '../problems.ts';

const MAX_UNPACKED_MB = 250;
const MAX_PARTS = 5000;
const MAX_DEPTH = 100;
/** Far more than any tag has, or any cell's text. */
const MAX_TOKEN = 2 ** 20;

export type Attributes = Partial<Record<string, string>>;

/** Names come without their namespace prefix. */
export interface XmlReader {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Once this is so, the rest of the part is not unpacked. */
  isDone?(): boolean;
}

export function damaged(): WaypostError {
  return unreadable('The workbook is damaged. Open it in a spreadsheet, and save it again.');
}

/** `what` follows "The workbook". */
export function oversized(what: string): WaypostError {
  return tooLarge('workbook', `The workbook ${what}. Split it, or save the sheet as CSV.`);
}

function orDamaged(error: unknown): never {
  throw error instanceof WaypostError ? error : damaged();
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export class Archive {
  readonly #zip: ZipFile;
  readonly #entries = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  /** Sizes are checked before anything is unpacked. A part that outgrows its own is cut off. */
  static async open(content: Buffer): Promise<Archive> {
    const zip = await fromBufferPromise(content, { validateEntrySizes: true }).catch(orDamaged);
    if (zip.entryCount > MAX_PARTS) throw oversized(`has more than ${MAX_PARTS} parts`);
    const archive = new Archive(zip);
    await archive.#list().catch(orDamaged);
    return archive;
  }

  async #list(): Promise<void> {
    let size = 0;
    for await (const entry of this.#zip.eachEntry()) {
      size += entry.uncompressedSize;
      if (size > MAX_UNPACKED_MB * 1e6) throw oversized(`unpacks to over ${MAX_UNPACKED_MB} MB`);
      if (entry.isEncrypted()) throw unreadable('The file has a password. Save it without one.');
      this.#entries.set(entry.fileName.toLowerCase(), entry);
    }
  }

  has(path: string): boolean {
    return this.#entries.has(path.toLowerCase());
  }

  async *#piecesOf(path: string): AsyncGenerator<Buffer> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry) throw damaged();
    let checksum = 0;
    try {
      for await (const piece of await this.#zip.openReadStreamPromise(entry)) {
        checksum = crc32(piece, checksum);
        yield piece;
      }
    } catch (error) {
      orDamaged(error);
    }
    if (checksum !== entry.crc32) throw damaged();
  }

  async parse(path: string, reader: XmlReader): Promise<void> {
    let [depth, sinceTag] = [0, 0];
    const parser = new Parser(
      {
        onopentag(name, attributes) {
          if (++depth > MAX_DEPTH) throw damaged();
          sinceTag = 0;
          reader.open(localName(name), attributes);
        },
        ontext: (text) => reader.text?.(text),
        onclosetag(name) {
          depth--;
          reader.close?.(localName(name));
        },
      },
      { xmlMode: true },
    );
    const decoder = new StringDecoder();
    for await (const piece of this.#piecesOf(path)) {
      if (sinceTag > MAX_TOKEN) throw damaged();
      sinceTag += piece.length;
      parser.write(decoder.write(piece));
      if (reader.isDone?.()) return;
    }
    if (depth > 0) throw damaged();
  }
}
