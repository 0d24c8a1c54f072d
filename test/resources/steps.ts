export const GUIDED = [{ kind: 'GUIDE' }];

/** A three-hour trip on 10 July at each of these times. */
export function tourAt(shop, times, needs = GUIDED, more = {}) {
  const departures = times.map((time) => ({
    startsAt: time.length > 5 ? time : `2027-07-10T${time}`,
  }));
  return shop.trip({ departures, lengthInMinutes: 180, needs, ...more });
}

export const hire = (shop, name, more = {}) =>
  shop.create('Resource', { name, kind: 'GUIDE', ...more });

export const bookOn = (shop, trip, at, wish = {}, more = {}) =>
  shop.book(trip, { departureId: trip.departures[at].id, ...wish }, more);

export async function namesOn(shop, trip, at = 0) {
  const { id } = trip.departures[at];
  return (await shop.admin.call('departure', { id }, 'resources { name }')).resources.map(
    (it) => it.name,
  );
}
