// What files call the kinds of traveller.

import type { Column } from '../../../platform/csv/columns.ts';
import { headingKey } from '../../../platform/csv/columns.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import type { Sheet } from '../../../platform/csv/sheet.ts';
import type { PaxType } from '../../../platform/database/client.ts';
import { integer } from '../../../platform/input.ts';
import { groupBy } from '../../../platform/lists.ts';
import { isAdult } from '../../catalog/pax-types.ts';
import { active } from '../../catalog/trip-view.ts';
import { MAX_PARTICIPANTS } from '../../pricing/selection.ts';
import { headed } from './column-kinds.ts';
import { ORDER_COLUMNS } from './columns.ts';

const USUAL: Record<string, string[]> = {
  ADULT: ['Adults', 'Adult', 'Erwachsene', 'Adultes', 'Adultos', 'Fullorðnir'],
  CHILD: ['Children', 'Child', 'Kids', 'Kid', 'Kinder', 'Enfants', 'Niños', 'Börn'],
  INFANT: ['Infants', 'Infant', 'Babies', 'Baby'],
  YOUTH: ['Youths', 'Youth', 'Teenagers', 'Teenager', 'Teens', 'Teen'],
  SENIOR: ['Seniors', 'Senior'],
  STUDENT: ['Students', 'Student'],
};

const own = ({ name, code }: PaxType): string[] => [name, `${name}s`, code];

export class PaxWords {
  /** The columns of head counts that the file has. */
  readonly counts: Column<number>[];
  readonly all: PaxType[];
  readonly #types = new Map<string, PaxType>();

  constructor(paxTypes: PaxType[], sheet?: Sheet) {
    const read = sheet?.layout.columns.filter((it) => !ORDER_COLUMNS.includes(it) && sheet.has(it));
    this.counts = (read ?? []) as Column<number>[];
    this.all = paxTypes;
    // What is on sale comes last, and a type's own words after the usual ones, so that they win.
    const ranked = paxTypes.toSorted((a, b) => Number(!a.archivedAt) - Number(!b.archivedAt));
    for (const words of Object.values(USUAL)) {
      const keys = words.map(headingKey);
      const type = ranked.findLast((it) => own(it).some((word) => keys.includes(headingKey(word))));
      for (const key of keys) if (type) this.#types.set(key, type);
    }
    for (const type of ranked)
      for (const word of own(type)) this.#types.set(headingKey(word), type);
  }

  /** Those of head counts. One for a usual type that the workspace lacks is read too, and refused. */
  columns(): Column<number>[] {
    const taken = new Set(
      ORDER_COLUMNS.flatMap((it) => [it.title, ...it.aliases, ...(it.standIns ?? [])]).map(
        headingKey,
      ),
    );
    const words = [...Object.values(USUAL).flat(), ...this.all.flatMap(own)].filter(
      (it) => taken.size < taken.add(headingKey(it)).size,
    );
    const meaning = (word: string): unknown =>
      this.called(word) ?? Object.values(USUAL).find((it) => it.includes(word));
    return [...groupBy(words, meaning).values()].map(([title = '', ...others]) => {
      const counted = [title, ...others].flatMap((it) => [
        `Number of ${it}`,
        `No of ${it}`,
        `# of ${it}`,
      ]);
      const standIns = [...others, ...counted.filter((it) => !taken.has(headingKey(it)))];
      return headed(title, integer(0, MAX_PARTICIPANTS), ...standIns);
    });
  }

  /** Ages beside the word are passed over, as in "Child (6-12)". */
  called(word: string): PaxType | undefined {
    return (
      this.#types.get(headingKey(word)) ?? this.#types.get(headingKey(word.replace(/[(\d].*/s, '')))
    );
  }

  /** The type of those whom a file only counts. */
  get usual(): PaxType | undefined {
    return this.called('ADULT') ?? active(this.all).find(isAdult);
  }

  whyUnknown(word: string): string {
    const known = active(this.all)
      .map((it) => it.code)
      .join(', ');
    return `${quoted(word)} is none of the pax types ${known}. Create it first.`;
  }
}

/** "Adults: 2, Child x 1" or "2 Adults; 1 x Child". What has no number has none in the result. */
export function countedIn(text: string): { name: string; count?: number }[] {
  const items = text.split(/[,;|\n](?![^(]*\))|\s\+\s/).map((it) => it.trim());
  return items.filter(Boolean).map((item) => {
    const [, name, count] = /^(.*?\S)(?:\s*[:=×]\s*|\s+x\s*)(\d{1,6})$/i.exec(item) ?? [];
    if (name) return { name, count: Number(count) };
    const [, leading, rest] = /^(\d{1,6})(?:\s*[x×]\s+|\s+|$)(.*)$/i.exec(item) ?? [];
    if (leading) return { name: rest ?? '', count: Number(leading) };
    const [, before, inside] = /^(.*\S)\s*\((\d{1,6})\)$/.exec(item) ?? [];
    return before ? { name: before, count: Number(inside) } : { name: item };
  });
}
