import { type Cell, textOf } from '../table.ts';
import { oversized } from './archive.ts';

const MAX_TEXT_MB = 64;
const MAX_TEXTS = 3_000_000;
const BLOCK = 2 ** 20;

const tooMuchText = (): Error => oversized(`holds over ${MAX_TEXT_MB} MB of text`);

/** Counts the text of the cells that pass, since one long shared string may stand in any number. */
export function textMeter(): (cell: Cell) => Cell {
  let size = 0;
  return (cell) => {
    size += textOf(cell).length;
    if (size > MAX_TEXT_MB * 1e6) throw tooMuchText();
    return cell;
  };
}

/** A list of many texts as bytes, outside the heap, where they take a fraction of the room. */
export class TextStore {
  /** Each holds whole texts. `start` is how many bytes those before it have. */
  readonly #blocks: { start: number; bytes: Buffer }[] = [];
  #ends = new Uint32Array(1024);
  length = 0;

  /** Returns its index. */
  add(text: string): number {
    const start = this.#ends[this.length] as number;
    const size = Buffer.byteLength(text);
    if (start + size > MAX_TEXT_MB * 1e6 || this.length === MAX_TEXTS) throw tooMuchText();
    let block = this.#blocks.at(-1);
    if (!block || start + size > block.start + block.bytes.length) {
      block = { start, bytes: Buffer.allocUnsafeSlow(Math.max(size, BLOCK)) };
      this.#blocks.push(block);
    }
    block.bytes.write(text, start - block.start);
    if (++this.length === this.#ends.length) {
      const ends = new Uint32Array(2 * this.length);
      ends.set(this.#ends);
      this.#ends = ends;
    }
    this.#ends[this.length] = start + size;
    return this.length - 1;
  }

  get(index: number): string {
    const [start = 0, end = 0] = [this.#ends[index], this.#ends[index + 1]];
    const block = this.#blocks.findLast((it) => it.start <= start);
    return block?.bytes.toString('utf8', start - block.start, end - block.start) ?? '';
  }
}
