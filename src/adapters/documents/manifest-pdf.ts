// A manifest for the clipboard, with a box to tick beside each guest.

import { paxTypeNames } from '../../domain/catalog/pax-type-names.ts';
import type { Context } from '../../domain/context/context.ts';
import {
  type Count,
  isHeld,
  type Manifest,
  type ManifestGuest,
  type ManifestParty,
} from '../../domain/day/manifest.ts';
import { type Fact, facts } from '../../messaging/templates/order-facts.ts';
import type { Attachment } from '../../messaging/transport.ts';
import type { Note } from '../../platform/database/client.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDeparture, writeMoney } from '../../platform/languages/write.ts';
import type { Money } from '../../platform/money.ts';
import { writePickups } from './manifest-pickups.ts';
import { factRows, letterhead } from './sections.ts';
import { type Cell, Sheet } from './sheet.ts';

interface Wording {
  words: Words<'manifest'>;
  typeName(code: string): string;
}

/** The share of the width that the boxes take. */
const BOX = 0.05;

/** In points: a party of up to so many lines starts a new page sooner than break. */
const LINE = { height: 15, keptTogether: 8 };

const written = (words: Words<'manifest'>, { minor, currency }: Money): string =>
  writeMoney(words, minor, currency);

const noteFact = (words: Words<'manifest'>, { forGuides, text }: Note): Fact => ({
  label: forGuides ? words.note : words.officeNote,
  value: text,
});

function summaryOf({ words, typeName }: Wording, { departure, totals }: Manifest): Fact[] {
  const listed = (counts: Count[], nameOf = (name: string) => name): string =>
    counts.map(({ name, count }) => `${count} × ${nameOf(name)}`).join(', ');
  const { booked, held, checkedIn, noShows } = totals;
  return facts([
    [words.meetingPoint, departure.trip.meetingPoint],
    [words.booked, booked > 0 ? `${booked} (${listed(totals.paxTypes, typeName)})` : '0'],
    [words.products, listed(totals.products)],
    [words.waiversMissing, totals.waiversMissing > 0 && String(totals.waiversMissing)],
    [words.held, held > 0 && String(held)],
    [words.checkedIn, checkedIn > 0 && String(checkedIn)],
    [words.noShows, noShows > 0 && String(noShows)],
    [words.toCollect, totals.owed.map((money) => written(words, money)).join(' + ')],
  ]);
}

const aside = (text: string, style: Cell['style'] = 'quiet'): Cell[] => [
  { text: '', share: BOX },
  { text, share: 1 - BOX, style },
];

function guestRows(
  { words, typeName }: Wording,
  party: ManifestParty,
  guest: ManifestGuest,
  index: number,
): Cell[][] {
  const { name, phone, seats, admittedAt, noShowAt } = guest;
  const who = [name ?? `${words.guest} ${index + 1}`, phone !== party.phone && phone];
  const place = [seats.length > 0 && `${words.SEAT} ${seats.join(', ')}`, noShowAt && words.noShow];
  const linesOf = (texts: unknown[]): string => texts.filter(Boolean).join('\n');
  return [
    [
      { text: admittedAt ? '☑' : noShowAt ? '☒' : '☐', share: BOX },
      { text: linesOf(who), share: 0.35, style: name ? 'plain' : 'quiet' },
      { text: typeName(guest.paxType), share: 0.16 },
      { text: guest.products.join(', '), share: 0.31 },
      { text: linesOf(place), share: 0.13, align: 'right' },
    ],
    ...(guest.needsWaiver ? [aside(words.noWaiver, 'strong')] : []),
    ...guest.answers.map(({ question, value }) => aside(`${question}: ${value}`)),
    ...guest.missingAnswers.map((question) => aside(`${words.unanswered}: ${question}`, 'plain')),
    ...guest.remarks.map((remark) => aside(remark)),
  ];
}

function writeParty(sheet: Sheet, wording: Wording, party: ManifestParty): void {
  const { words } = wording;
  const { name, code, phone, reseller, balanceDue } = party;
  const notes = party.notes.map((note) => noteFact(words, note));
  const rows = [
    ...party.guests.flatMap((guest, index) => guestRows(wording, party, guest, index)),
    ...(reseller ? [aside(`${words.soldBy} ${reseller}`)] : []),
    ...notes.map(({ label, value }) => aside(`${label}: ${value}`, 'plain')),
  ];
  sheet.makeRoom(LINE.height * (Math.min(rows.length, LINE.keptTogether) + 2));
  sheet.row([
    { text: name, share: 0.4, style: 'strong' },
    { text: code, share: 0.16 },
    { text: phone ?? '', share: 0.21 },
    {
      text: balanceDue ? `${words.owes} ${written(words, balanceDue)}` : '',
      share: 0.23,
      style: 'strong',
      align: 'right',
    },
  ]);
  for (const row of rows) {
    sheet.space(2);
    sheet.row(row, () => sheet.text(`${name} · ${code} (${words.continued})`, 'small'));
  }
  sheet.rule();
}

export async function manifestPdf(ctx: Context, manifest: Manifest): Promise<Attachment> {
  const { name: author, language } = ctx.workspace;
  const { trip, startsAt, localStartsAt, calledOff } = manifest.departure;
  const words = wordsOf(staffOf(ctx.workspace), 'manifest');
  const wording = { words, typeName: await paxTypeNames(ctx) };
  const date = ctx.clock.now();
  // The time leads the title, since the foot of a page cuts a long one.
  const title = `${localStartsAt.replace('T', ' ')} · ${trip.name}`;
  const sheet = new Sheet({ name: trip.slug, title, author, language, date });

  letterhead(
    sheet,
    `${author} · ${words.manifest}`,
    trip.name,
    calledOff ? words.calledOff : undefined,
  );
  factRows(sheet, [
    { label: words.departure, value: writeDeparture(words, startsAt, trip.timeZone) },
    ...summaryOf(wording, manifest),
    ...manifest.notes.map((note) => noteFact(words, note)),
    { label: words.printed, value: writeDeparture(words, date, trip.timeZone) },
  ]);
  writePickups(sheet, words, manifest);
  const sections = [
    [words.participants, manifest.parties.filter((party) => !isHeld(party))],
    [words.held, manifest.parties.filter(isHeld)],
  ] as const;
  for (const [heading, parties] of sections) {
    if (parties.length > 0) sheet.heading(heading);
    for (const party of parties) writeParty(sheet, wording, party);
  }
  return sheet.finish();
}
