import { graphql, type ResultOf } from '../../api/graphql.ts';
import { NOTE } from '../../kit/notes.tsx';
import { DEPARTURE } from './departure-parts.tsx';

export const PARTY = graphql(`
  fragment Party on ManifestParty {
    orderId code name phone status reseller lacksPickup
    balanceDue { amount currency }
    pickup { name }
    notes { id text }
    guests {
      participantId name paxType products seats remarks admittedAt noShowAt needsWaiver missingAnswers
      answers { question value }
    }
  }
`);

export const MANIFEST = graphql(
  `query Manifest($id: ID!) {
    manifest(departureId: $id) {
      departure {
        ...Departure isGuaranteed
        trip { id name slug timeZone meetingPoint minimumToRun needs { kind } }
        resources { id name kind }
        missingResources { kind count skills }
      }
      notes { ...Note }
      parties { ...Party }
      stops { travellers pickup { name address at } parties { name } }
      totals { booked held checkedIn waiversMissing owed { amount currency } paxTypes { name count } products { name count } }
    }
  }`,
  [DEPARTURE, NOTE, PARTY],
);

export type Manifest = ResultOf<typeof MANIFEST>['manifest'];

export type Party = ResultOf<typeof PARTY>;

export type Guest = Party['guests'][number];

export const guestName = (guest: Guest, at: number): string => guest.name ?? `Guest ${at + 1}`;

/** What a guide should know of one guest. */
export function detailsOf(guest: Guest): string[] {
  return [
    ...guest.products,
    ...guest.seats.map((it) => `seat ${it}`),
    ...guest.answers.map(({ question, value }) => `${question}: ${value}`),
    ...guest.remarks,
  ];
}
