import { z } from 'zod';
import { localTimeOf } from '../../platform/calendar.ts';
import { column } from '../../platform/csv/columns.ts';
import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import type { Note } from '../../platform/database/client.ts';
import { decimal, integer, localTime } from '../../platform/input.ts';
import { type Money, toMajor } from '../../platform/money.ts';
import type { Manifest, ManifestParty } from '../day/manifest.ts';

const words = z.string();

const COLUMNS = {
  code: column('Order', words),
  status: column('Status', words),
  party: column('Party', words),
  reseller: column('Reseller', words),
  name: column('Name', words),
  paxType: column('Pax type', words),
  products: column('Products', words),
  seats: column('Seats', words),
  answers: column('Answers', words),
  missingAnswers: column('Missing answers', words),
  pickupAt: column('Pick-up time', localTime),
  pickupPlace: column('Pick-up', words),
  pickupAddress: column('Pick-up address', words),
  phone: column('Phone', words),
  admittedAt: column('Checked in', localTime),
  isNoShow: column('No-show', z.boolean()),
  balance: column('Balance due', decimal),
  currency: column('Currency', words),
  notes: column('Notes', words),
  count: column('Count', integer(0)),
};

/** Only a trip that has a waiver gets this column. */
const WAIVER = column('Waiver signed', z.boolean());

const textsOf = (notes: Note[]): string[] => notes.map(({ text }) => text);

function amountOf(money: Money | null): { balance?: string; currency?: string } {
  return money ? { balance: toMajor(money.minor, money.currency), currency: money.currency } : {};
}

/** A party's balance and notes stand in its first row only. */
function rowsOf(party: ManifestParty, timeZone: string): Cells[] {
  return party.guests.map((guest, index) => [
    [WAIVER, !guest.needsWaiver],
    ...cellsOf(COLUMNS, {
      ...party,
      ...guest,
      ...amountOf(index === 0 ? party.balanceDue : null),
      party: party.name,
      phone: guest.phone ?? party.phone,
      answers: guest.answers.map(({ question, value }) => `${question}: ${value}`).join('\n'),
      missingAnswers: guest.missingAnswers.join('\n'),
      pickupAt: party.pickup && localTimeOf(party.pickup.at, timeZone),
      pickupPlace: party.lacksPickup ? 'Not chosen' : party.pickup?.name,
      pickupAddress: party.pickup?.address,
      admittedAt: guest.admittedAt && localTimeOf(guest.admittedAt, timeZone),
      isNoShow: guest.noShowAt ? true : null,
      notes: [...(index === 0 ? textsOf(party.notes) : []), ...guest.remarks].join('\n'),
    }),
  ]);
}

/** They have no order, by which a spreadsheet's filter tells them from guests. */
function closingRows({ totals, notes }: Manifest): Cells[] {
  return [
    { status: 'Total booked', count: totals.booked },
    ...totals.paxTypes.map(({ name, count }) => ({ status: 'Total', paxType: name, count })),
    ...totals.products.map(({ name, count }) => ({ status: 'Total', products: name, count })),
    { status: 'Total held', count: totals.held },
    { status: 'Total checked in', count: totals.checkedIn },
    { status: 'Total no-shows', count: totals.noShows },
    ...totals.owed.map((money) => ({ status: 'Total owed', ...amountOf(money) })),
    ...textsOf(notes).map((text) => ({ status: 'Departure note', notes: text })),
  ].map((row) => cellsOf(COLUMNS, row));
}

/** One row for each guest, and then the totals and the departure's notes. With pick-ups, it is in their order. */
export function manifestSheet(manifest: Manifest): AsyncGenerator<string> {
  const { stops, withoutPickup, departure } = manifest;
  const round = [...stops.flatMap((it) => it.parties), ...withoutPickup];
  const parties = round.length > 0 ? round : manifest.parties;
  const lacksAnswers = parties.some((it) =>
    it.guests.some((guest) => guest.missingAnswers.length > 0),
  );
  const unused: object[] = [
    ...(round.length > 0 ? [] : [COLUMNS.pickupAt, COLUMNS.pickupPlace, COLUMNS.pickupAddress]),
    ...(departure.trip.waiver ? [] : [WAIVER]),
    ...(lacksAnswers ? [] : [COLUMNS.missingAnswers]),
  ];
  const columns = [...Object.values(COLUMNS), WAIVER].filter((it) => !unused.includes(it));
  const guests = parties.flatMap((party) => rowsOf(party, departure.trip.timeZone));
  return writeSheet(columns, [guests, closingRows(manifest)]);
}
