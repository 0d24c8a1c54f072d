// Which row of a file is its header, and which column each heading means.
import { invalid } from '../errors.ts';
import { type Column, headingKey, type Layout } from './columns.ts';
import { type Problem, quoted } from './problems.ts';
import type { Table } from './table.ts';

/** The heading under which a file of skipped rows has their causes. An import passes over it. */
export const CAUSE_HEADING = 'Import problem';

/** The caller's word on a heading, or on a place such as "#3". With no column, it is ignored. */
export interface Mapping {
  heading: string;
  column?: string;
}

export type Match = 'KNOWN' | 'MAPPED' | 'IGNORED' | 'OUTRANKED' | 'UNKNOWN';

/** One column of the file. */
export interface Place {
  /** Counted from 0. */
  index: number;
  heading: string;
  match: Match;
  column?: Column;
  /** Among the places of one column, the lowest is read. */
  rank: number;
}

export interface Header {
  table: Table;
  /** Counted from 1. */
  row: number;
  places: Place[];
}

type Meaning = Omit<Place, 'index' | 'heading'>;

const IGNORED: Meaning = { match: 'IGNORED', rank: 0 };
const UNKNOWN: Meaning = { match: 'UNKNOWN', rank: 0 };

function knownHeadings(columns: Column[]): Map<string, Meaning> {
  const standIns = columns.flatMap((column) =>
    (column.standIns ?? []).map((name, index) => ({ name, column, rank: index + 1 })),
  );
  const names = columns.flatMap((column) =>
    [column.title, ...column.aliases].map((name) => ({ name, column, rank: 0 })),
  );
  const known = new Map([[headingKey(CAUSE_HEADING), IGNORED]]);
  for (const { name, ...meaning } of [...standIns, ...names]) {
    known.set(headingKey(name), { ...meaning, match: 'KNOWN' });
  }
  return known;
}

const keyOf = (heading: string): string =>
  /^#\d+$/.test(heading) ? heading : headingKey(heading) || heading;

function mappedHeadings(mapping: Mapping[], columns: Column[]): Map<string, Meaning> {
  const known = knownHeadings(columns);
  const mapped = new Map<string, Meaning>();
  for (const [index, { heading, column: title }] of mapping.entries()) {
    const column = title === undefined ? undefined : known.get(headingKey(title))?.column;
    if (title !== undefined && !column) {
      const titles = columns.map((it) => it.title).join(', ');
      throw invalid(`mapping[${index}].column`, `${quoted(title)} is not one of ${titles}.`);
    }
    if (mapped.has(keyOf(heading))) {
      throw invalid(`mapping[${index}].heading`, `${quoted(heading)} is mapped twice.`);
    }
    mapped.set(keyOf(heading), column ? { match: 'MAPPED', column, rank: -1 } : IGNORED);
  }
  return mapped;
}

function outranked(places: Place[]): Place[] {
  const best = new Map<Column | undefined, number>();
  for (const { column, rank } of places) best.set(column, Math.min(rank, best.get(column) ?? rank));
  return places.map((place) => {
    const { column, rank } = place;
    const isRead = !column || column.fillsIn || rank === best.get(column);
    return isRead ? place : { ...place, match: 'OUTRANKED' };
  });
}

export function hasKey({ places }: Header, { keys }: Layout): boolean {
  return places.some(({ column }) => column && keys.includes(column));
}

/** Of each table, the early row that is most like a header. The likeliest of all comes first. */
export function findHeaders(tables: Table[], layout: Layout, mapping: Mapping[]): Header[] {
  const known = knownHeadings(layout.columns);
  const mapped = mappedHeadings(mapping, layout.columns);
  function placeOf(heading: string, index: number): Place {
    const key = keyOf(heading);
    const meaning = mapped.get(`#${index + 1}`) ?? mapped.get(key) ?? known.get(key) ?? UNKNOWN;
    return { index, heading, ...meaning };
  }
  const named = ({ places }: Header): number =>
    places.filter(({ heading }) => known.has(keyOf(heading)) || mapped.has(keyOf(heading))).length;
  const width = ({ places }: Header): number => places.filter((it) => it.heading).length;
  const byLikeness = (a: Header, b: Header): number =>
    Number(hasKey(b, layout)) - Number(hasKey(a, layout)) ||
    named(b) - named(a) ||
    width(b) - width(a);
  return tables
    .flatMap((table) =>
      table.top
        .map((cells, index) => ({ table, row: index + 1, places: cells.map(placeOf) }))
        .sort(byLikeness)
        .slice(0, 1),
    )
    .sort(byLikeness)
    .map((header) => ({ ...header, places: outranked(header.places) }));
}

export const HOW_TO_MAP = '--map or --ignore (in GraphQL: mapping)';

/** What keeps the rows below this header from being read. */
export function problemsOfHeader(header: Header, layout: Layout, mapping: Mapping[]): Problem[] {
  const { row, places } = header;
  const keys = new Set(places.flatMap((it) => [keyOf(it.heading), `#${it.index + 1}`]));
  const causes = mapping
    .filter(({ heading }) => !keys.has(keyOf(heading)))
    .map(({ heading }) => `The file has no column ${quoted(heading)} to map.`);
  if (!hasKey(header, layout)) {
    const wanted = layout.keys.map(({ title }) => quoted(title)).join(' or ');
    causes.push(
      `The file has no header row with a column ${wanted}. If it has another heading, name ` +
        'that with --map (in GraphQL: mapping).',
    );
  }
  const read = places.filter(({ column, match }) => column && match !== 'OUTRANKED');
  const repeats = read.flatMap((place) => {
    const first = read.find(({ column, rank }) => column === place.column && rank === place.rank);
    if (!first || first === place) return [];
    const cause = `means the same as the earlier column "${first.heading}". Choose with ${HOW_TO_MAP}.`;
    return { row, column: place.heading, cause };
  });
  return [...causes.map((cause) => ({ row: null, column: null, cause })), ...repeats];
}
