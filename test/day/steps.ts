export const PARTY = 'id code contact { email } client { id } participants { id } tickets { code }';

/** A confirmed order with these adults, on the trip's first departure. */
export async function party(shop, trip, names = ['Anna Berg'], { wish, ...more } = {}) {
  const participants = names.map((name) => ({ type: 'ADULT', name }));
  const order = await shop.book(trip, { adults: names.length, ...wish }, { participants, ...more });
  return shop.read(order, `${PARTY} departureId publicUrl voucherUrl`);
}

export const ADMISSION = `outcome isRepeat balanceDue { amount currency }
  guests { name outcome admittedAt }`;

/** By default, the whole party by hand. */
export const admit = (as, { id, departureId }, input = { orderId: id }) =>
  as.call('checkInGuests', { input: { departureId, ...input } }, ADMISSION);

/** Calls `undoCheckIn`, `markNoShow` or `undoNoShow`, by default for the whole party. */
export const mark = (as, name: string, { id, departureId }, input = { orderId: id }) =>
  as.call(name, { input: { departureId, ...input } }, 'admittedAt noShowAt');

export const note = (as, on, text: string, forGuides?: boolean) =>
  as.call('addNote', { input: { ...on, text, forGuides } });

export async function listed(as, filter = {}, fields = 'localStartsAt') {
  const { nodes } = await as.call('departures', { filter, first: 5000 }, `nodes { ${fields} }`);
  return fields.includes(' ') ? nodes : nodes.map((it) => it[fields]);
}

export const starting = (...times: string[]) => ({
  departures: times.map((startsAt) => ({ startsAt })),
});
