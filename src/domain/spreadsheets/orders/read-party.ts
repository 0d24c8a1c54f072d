// Who travels. Head counts are of the whole order, while rows with a pax type or a name add up.

import type { Column } from '../../../platform/csv/columns.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import type { Row } from '../../../platform/csv/row.ts';
import type { Participant, PaxType } from '../../../platform/database/client.ts';
import { answerList } from '../../orders/answers.ts';
import type { Traveller } from '../../pricing/party.ts';
import { placeTakers } from '../../pricing/party.ts';
import { MAX_PARTICIPANTS } from '../../pricing/selection.ts';
import { PARTY, TRAVELLER } from './columns.ts';
import type { PaxWords } from './pax-words.ts';
import { countedIn } from './pax-words.ts';
import type { RecordReading } from './reading.ts';
import { momentIn } from './reading.ts';
import type { RecordRows } from './record-rows.ts';
import { Misfit } from './record-rows.ts';

export interface FileParty {
  travellers: Traveller[];
  details: Partial<Participant>[];
  /** The positions of those whom a row itself names or counts. */
  ofRow: Map<Row, number[]>;
}

interface Member {
  type?: PaxType;
  details?: Partial<Participant>;
  row?: Row;
}

const TOO_MANY = `makes more than the ${MAX_PARTICIPANTS} travellers that an order may have.`;

function answersIn(row: Row, text: string): Participant['inputFields'] {
  try {
    return answerList.parse(JSON.parse(text));
  } catch {
    throw new Misfit(
      row,
      TRAVELLER.answers,
      'must be JSON such as [{"id":"diet","value":"Vegan"}].',
    );
  }
}

function detailsIn(reading: RecordReading, row: Row): Partial<Participant> {
  const { answers, admittedAt, noShowAt, ...details } = row.pick(TRAVELLER);
  if (admittedAt && noShowAt)
    throw new Misfit(row, TRAVELLER.noShowAt, 'cannot stand beside a check-in.');
  return {
    ...details,
    inputFields: answers ? answersIn(row, answers) : [],
    admittedAt: momentIn(reading, row, TRAVELLER.admittedAt) ?? null,
    noShowAt: momentIn(reading, row, TRAVELLER.noShowAt) ?? null,
  };
}

/** `isExtra` tells the rows whose quantity counts pieces. */
function membersOfRows(
  reading: RecordReading,
  words: PaxWords,
  isExtra: (row: Row) => boolean,
): Member[] {
  const members: Member[] = [];
  for (const row of reading.rows.all.filter((it) => !isExtra(it))) {
    const word = row.get(PARTY.type);
    const type = word ? words.called(word) : undefined;
    if (word && !type) throw new Misfit(row, PARTY.type, words.whyUnknown(word));
    const details = row.has(TRAVELLER) ? detailsIn(reading, row) : undefined;
    const count = row.get(PARTY.quantity) ?? Number(Boolean(type ?? details));
    if (members.length + count > MAX_PARTICIPANTS) throw new Misfit(row, PARTY.quantity, TOO_MANY);
    for (let n = 0; n < count; n++)
      members.push({ type, row, details: n === 0 ? details : undefined });
  }
  return members;
}

function headCounts({ rows }: RecordReading, words: PaxWords): Member[] {
  return words.counts.flatMap((column) => {
    const type = words.called(column.title);
    const count = rows.get(
      column,
      `It counts the whole order. Rows that add up need "${PARTY.type.title}" and "${PARTY.quantity.title}".`,
    );
    if (count && !type) throw rows.misfit(column, words.whyUnknown(column.title));
    return Array.from({ length: count ?? 0 }, () => ({ type }));
  });
}

/** "Adults: 2, Child: 1", a bare number, or names. */
function listed({ rows }: RecordReading, words: PaxWords): Member[] {
  return countedIn(rows.get(PARTY.listed) ?? '').flatMap(({ name, count }): Member[] => {
    const type = words.called(name);
    if (!type && count === undefined && !/\d/.test(name))
      return [{ details: { name: name.slice(0, 200).toWellFormed() } }];
    if ((name && !type) || (count === undefined && /\d/.test(name) && !name.includes('(')))
      throw rows.misfit(
        PARTY.listed,
        type
          ? `${quoted(name)} must be written such as "2 x ${type.name}".`
          : words.whyUnknown(name),
      );
    if ((count ?? 1) > MAX_PARTICIPANTS) throw rows.misfit(PARTY.listed, TOO_MANY);
    return Array.from({ length: count ?? 1 }, () => ({ type }));
  });
}

/** Finds each of `named` a place among those who are `counted`. */
function matched(rows: RecordRows, counted: Member[], named: Member[], column?: Column): Member[] {
  if (counted.length === 0) return named;
  const open = new Set(counted);
  for (const member of named.toSorted((a, b) => Number(!a.type) - Number(!b.type))) {
    const place = [...open].find((it) => !member.type || (it.type ?? member.type) === member.type);
    if (!place) {
      const cause = `has more ${member.type ? `of ${member.type.code}` : 'travellers'} than the order's head count.`;
      throw new Misfit(member.row ?? rows.first, column, cause);
    }
    open.delete(place);
    place.type ??= member.type;
    place.details = member.details ?? place.details;
    place.row = member.row;
  }
  return counted;
}

export function readParty(
  reading: RecordReading,
  words: PaxWords,
  isExtra: (row: Row) => boolean,
): FileParty {
  const { rows, remarks } = reading;
  const counted = matched(rows, headCounts(reading, words), listed(reading, words), PARTY.listed);
  const members = matched(rows, counted, membersOfRows(reading, words, isExtra));
  const size = rows.get(PARTY.size) ?? members.length;
  const isOnlyNamed = members.every((it) => it.details && !it.type);
  while (isOnlyNamed && members.length < size) members.push({});
  if (members.length === 0)
    throw rows.misfit(
      undefined,
      `says nothing of who travels. Give "Adults", "${PARTY.listed.title}" or "${PARTY.type.title}".`,
    );
  if (members.length > MAX_PARTICIPANTS) throw rows.misfit(undefined, TOO_MANY);
  const travellers = members.map(({ type = words.usual }, index) => {
    if (!type) throw rows.misfit(PARTY.type, 'is required, as there is no pax type for adults.');
    return { index, type };
  });
  const takers = placeTakers(travellers).length;
  if (takers === 0) throw rows.misfit(undefined, 'has no traveller who takes a place.');
  if (size !== members.length && size !== takers)
    throw rows.misfit(PARTY.size, `is ${size}, but the other columns count ${members.length}.`);
  if (members.some((it) => !it.type))
    remarks.push(`Travellers with no pax type are ${words.usual?.code}.`);
  const ofRow = new Map<Row, number[]>();
  for (const [at, { row }] of members.entries())
    if (row) ofRow.set(row, [...(ofRow.get(row) ?? []), at]);
  return { travellers, details: members.map((it) => it.details ?? {}), ofRow };
}
