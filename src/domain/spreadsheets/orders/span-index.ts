import { DAY } from '../../../platform/clock.ts';
import { unique } from '../../../platform/lists.ts';
import type { Span } from '../../catalog/schedule.ts';

function keysOf(owner: string, { startsAt, endsAt }: Span): string[] {
  const [first, last] = [Math.floor(Number(startsAt) / DAY), Math.floor(Number(endsAt) / DAY)];
  return Array.from({ length: last - first + 1 }, (_, n) => `${owner} ${first + n}`);
}

/** Things that last a while, by whose they are and by day, so that overlaps are found among few. */
export class SpanIndex<T extends Span> {
  readonly #days = new Map<string, T[]>();

  add(owner: string, item: T): void {
    for (const key of keysOf(owner, item)) {
      if (!this.#days.get(key)?.push(item)) this.#days.set(key, [item]);
    }
  }

  during(owner: string, span: Span): T[] {
    const near = unique(keysOf(owner, span).flatMap((key) => this.#days.get(key) ?? []));
    return near.filter((it) => it.startsAt < span.endsAt && it.endsAt > span.startsAt);
  }
}
