// The rows for running a day: departures, manifests, check-in and notes.
import { STAFF_BY_ID } from './outcomes.ts';

export async function boarding(shop) {
  const trip = await shop.trip();
  const party = await shop.book(trip, {}, { fields: 'id participants { id }' });
  const note = async () =>
    (await shop.admin.call('addNote', { input: { orderId: party.id, text: 'Late' } })).id;
  return {
    boardingTrip: trip.id,
    boarding: trip.departures[0].id,
    party: party.id,
    guest: party.participants[0].id,
    note: await note(),
    spareNote: await note(),
  };
}

const ofDeparture = [STAFF_BY_ID, (w) => ({ departureId: w.boarding })];

const ofGuests = [
  STAFF_BY_ID,
  (w) => [
    { input: { departureId: w.boarding, orderId: w.party, participantIds: [w.guest] } },
    { input: { departureId: w.boarding, participantIds: [w.guest] } },
  ],
];

export const DAY = {
  departures: [
    STAFF_BY_ID,
    (w) => [
      { filter: { ids: [w.boarding], tripIds: [w.boardingTrip] } },
      { filter: { resourceId: w.resource } },
    ],
  ],
  departuresChanged: [
    STAFF_BY_ID,
    (w) => ({ input: { from: '2027-07-10', to: '2027-07-10', tripIds: [w.boardingTrip] } }),
  ],
  manifest: ofDeparture,
  manifestCsv: ofDeparture,
  manifestPdf: ofDeparture,

  markNoShow: ofGuests,
  undoNoShow: ofGuests,
  checkInGuests: ofGuests,
  undoCheckIn: ofGuests,
  markRestAsNoShows: [STAFF_BY_ID, (w) => ({ id: w.boarding }), { gets: 'INVALID_STATUS' }],

  note: [STAFF_BY_ID, (w) => ({ id: w.note })],
  addNote: [
    STAFF_BY_ID,
    (w) =>
      [{ orderId: w.party }, { clientId: w.client }, { departureId: w.boarding }].map((on) => ({
        input: { ...on, text: 'Late' },
      })),
  ],
  updateNote: [STAFF_BY_ID, (w) => ({ id: w.note, input: { text: 'Later' } })],
  deleteNote: [STAFF_BY_ID, (w) => ({ id: w.spareNote })],
};
