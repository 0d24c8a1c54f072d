// Runs every GraphQL example of the manual. A variable with no value here fails its example.
import { parse } from 'graphql';
import { firstEventOf } from '../access/matrix/attempt.ts';
import { BUYER } from '../pages/reading.ts';
import { reseller, variantOf } from '../partners/steps.ts';
import { testWithTills } from '../providers/till.ts';
import { everyBlock } from '../support/doc-examples.ts';
import { expect } from '../support/fixtures.ts';

// With no worker, nothing is sent to the addresses that the examples name.
const test = testWithTills({ WAYPOST_ROLE: 'api' });

/** A trip with one order and one full departure, and the variables that name them. */
async function stage(shop) {
  const departures = [
    { startsAt: '2027-07-10T09:00' },
    { startsAt: '2027-07-11T09:00', capacity: 0 },
  ];
  const trip = await shop.trip({ departures });
  const [{ id: departure }, { id: full }] = trip.departures;
  const fields = 'id tickets { code }';
  const { id: order, tickets } = await shop.book(trip, {}, { client: BUYER, fields });
  return {
    ...{ departure, departureId: departure, id: departure, slot: departure },
    order,
    trip: trip.id,
    product: trip.products[0].id,
    variant: variantOf(trip),
    code: tickets[0].code,
    selection: shop.selection(trip, { departureId: full }),
    client: BUYER,
  };
}

/** Who follows a page, where that is not the workspace's administrator. */
function readerOf({ page, code }, shop) {
  if (code.includes('PartnerBooking')) return reseller(shop);
  const isPublic = ['README.md', 'waiting-list.md'].includes(page) || code.includes('createUser');
  return isPublic ? shop.visitor : shop.admin;
}

async function run(block, shop) {
  const [variables, { url, headers }] = [await stage(shop), await readerOf(block, shop)];
  for (const { name, operation } of parse(block.code).definitions.filter((it) => it.operation)) {
    const isStream = operation === 'subscription';
    const accept = isStream ? 'text/event-stream' : 'application/json';
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { ...headers, accept, 'content-type': 'application/json' },
      body: JSON.stringify({ query: block.code, operationName: name?.value, variables }),
    });
    const { data, errors } = JSON.parse(
      await (isStream ? firstEventOf(response) : response.text()),
    );
    if (errors) throw new Error(errors[0].message);
    expect(Object.values(data)).not.toContain(null);
  }
}

const EXAMPLES = everyBlock().filter(({ language }) => language === 'graphql');

test.for(EXAMPLES)('$page, line $line', (block, { shop }) => run(block, shop));

test.for([
  ['{ trips { nodes { title } } }', 'Cannot query field'],
  ['query ($other: ID!) { order(id: $other) { id } }', 'was not provided'],
  ['mutation ($id: ID!) { cancelOrder(id: $id) { id } }', 'no such order'],
])('control: %s fails', ([code, cause], { shop }) =>
  expect(run({ code }, shop)).rejects.toThrow(cause),
);
