// What staff ask of a shop with a past: first pages, with each usual filter in turn.
import assert from 'node:assert/strict';
import { SEASON_DAYS, STRIDE } from './history.js';
import { DEPARTURES, TRIPS } from './shop.js';

const PAGE = 25;
const DAY = 86_400_000;

const ORDERS = `query Orders($filter: OrderFilter, $counts: Boolean = false) {
  orders(first: ${PAGE}, filter: $filter) {
    nodes { id code status startsAt total { amount } client { email } }
    totalCount @include(if: $counts)
  }
}`;

const DELIVERIES = `query Deliveries($filter: DeliveryFilter, $counts: Boolean = false) {
  deliveries(first: ${PAGE}, filter: $filter) {
    nodes { id status recipient createdAt action { id name } }
    totalCount @include(if: $counts)
  }
}`;

const COUNTS = `query Counts($filter: DeliveryFilter) {
  deliveryCounts(filter: $filter) { status count }
}`;

const inTurn = (requests) => (n) => requests[n % requests.length](Math.floor(n / requests.length));

/** Each filter finds as much in a shop of one season as in a shop of ten. */
export function reportsFor(staff, { trips }, { actionIds, seasons }) {
  async function page(query, filter, fits = () => true, length = PAGE) {
    const { nodes } = await staff(query, { filter });
    assert.equal(nodes.length, length);
    assert(nodes.every(fits), 'A row does not fit the filter.');
  }
  async function counted(query, filter) {
    const { nodes, totalCount } = await staff(query, { filter, counts: true });
    assert(totalCount > 0 && nodes.length === Math.min(totalCount, PAGE), 'Not the whole page.');
  }
  const withStatus = (query, status, length) => () =>
    page(query, { statuses: [status] }, (it) => it.status === status, length);
  const ofAction = (id) => () => page(DELIVERIES, { actionIds: [id] }, (it) => it.action.id === id);
  /** Any whole day of the shop's past. */
  function dayAt(n) {
    const back = 2 + ((n * 37) % (seasons * SEASON_DAYS - 4));
    const day = new Date(Date.now() - back * DAY).toISOString().slice(0, 10);
    return { from: day, to: day };
  }
  const departureAt = (n) => trips[n % TRIPS].departures[(n * STRIDE) % DEPARTURES].id;

  return {
    orders: inTurn([
      () => page(ORDERS, {}),
      (n) => counted(ORDERS, { departureId: departureAt(n) }),
      withStatus(ORDERS, 'CANCELLED'),
      withStatus(ORDERS, 'PENDING', 0),
    ]),
    deliveries: inTurn([
      () => page(DELIVERIES, {}),
      ...actionIds.map(ofAction),
      withStatus(DELIVERIES, 'ERROR'),
      withStatus(DELIVERIES, 'QUEUED', 0),
      (n) => counted(DELIVERIES, dayAt(n)),
      async (n) => assert.notDeepEqual(await staff(COUNTS, { filter: dayAt(n) }), []),
    ]),
  };
}
