// The driver's part of a printed manifest.

import type { Manifest, ManifestParty } from '../../domain/day/manifest.ts';
import { isHeld } from '../../domain/day/manifest.ts';
import { localTimeOf, timeOf } from '../../platform/calendar.ts';
import type { Words } from '../../platform/languages/words.ts';
import type { Sheet } from './sheet.ts';

/** In points: room for a stop's heading and its first party. */
const KEPT_TOGETHER = 70;

export function writePickups(
  sheet: Sheet,
  words: Words<'manifest'>,
  { departure, stops, withoutPickup }: Manifest,
): void {
  function writeGroup(
    time: string,
    title: string,
    notes: (string | null)[],
    parties: ManifestParty[],
  ): void {
    if (parties.length === 0) return;
    sheet.makeRoom(KEPT_TOGETHER);
    sheet.row([
      { text: time, share: 0.1, style: 'strong' },
      { text: title, share: 0.82, style: 'strong' },
      {
        text: String(parties.flatMap((it) => it.guests).length),
        share: 0.08,
        style: 'strong',
        align: 'right',
      },
    ]);
    for (const text of notes.flatMap((it) => it || []))
      sheet.row([
        { text: '', share: 0.1 },
        { text, share: 0.9, style: 'quiet' },
      ]);
    for (const party of parties) {
      sheet.space(2);
      sheet.row(
        [
          { text: '', share: 0.1 },
          { text: isHeld(party) ? `${party.name} (${words.held})` : party.name, share: 0.44 },
          { text: party.code, share: 0.16 },
          { text: party.phone ?? '', share: 0.22 },
          { text: String(party.guests.length), share: 0.08, align: 'right' },
        ],
        () => sheet.text(`${title} (${words.continued})`, 'small'),
      );
    }
    sheet.rule();
  }

  if (stops.length + withoutPickup.length > 0) sheet.heading(words.pickups);
  for (const { pickup, parties } of stops) {
    const time = timeOf(localTimeOf(pickup.at, departure.trip.timeZone));
    writeGroup(time, pickup.name, [pickup.address, pickup.description], parties);
  }
  writeGroup(
    '',
    words.noPickupChosen,
    [],
    withoutPickup.filter((it) => it.lacksPickup),
  );
  writeGroup(
    '',
    words.atMeetingPoint,
    [],
    withoutPickup.filter((it) => !it.lacksPickup),
  );
}
