// What staff type into the search box. Each is about orders from all over the shop's past.
import assert from 'node:assert/strict';
import { SURNAMES } from './names.js';

const SEARCH = `query Search($search: String) {
  orders(first: 10, filter: { search: $search }) { nodes { id code contact { lastName } } }
}`;

const ONE_ORDER = {
  code: (it) => it.code.toLowerCase(),
  phone: (it) => it.contact.phone.replace('+354 ', ''),
  email: (it) => it.contact.email,
};

/** The ranks of the surnames, which are on about 3%, 0.3%, 0.05% and 0.02% of the orders. */
const RANKS = {
  commonName: [2, 5],
  frequentName: [20, 60],
  seldomName: [150, 250],
  rareName: [400, 600],
};

export const SEARCHES = [...Object.keys(ONE_ORDER), ...Object.keys(RANKS), 'nothing'];

export async function searchesFor(staff, { sql }) {
  const orders = await sql(`SELECT id, code, contact FROM "Order"
    WHERE contact ? 'phone' ORDER BY "publicToken" LIMIT 1000`);
  const found = async (search) => (await staff(SEARCH, { search })).nodes;
  const forOrder = (typed) => async (n) => {
    const order = orders[n % orders.length];
    assert(
      (await found(typed(order))).some(({ id }) => id === order.id),
      'It was not found.',
    );
  };
  const forName =
    ([first, last]) =>
    async (n) => {
      const name = SURNAMES[first + (n % (last - first))];
      const typed = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
      assert(
        (await found(typed)).some(({ contact }) => contact.lastName === name),
        'Nobody was found.',
      );
    };
  const each = (table, load) => Object.entries(table).map(([name, it]) => [name, load(it)]);
  return {
    ...Object.fromEntries([...each(ONE_ORDER, forOrder), ...each(RANKS, forName)]),
    nothing: async (n) => assert.deepEqual(await found(`${SURNAMES[n % 1000]}quist`), []),
  };
}
