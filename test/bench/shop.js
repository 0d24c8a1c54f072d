// The shop that every measure starts from, made through the API.
import { callerAt, keepBusy, outboxEmpty } from './load.js';
import { ADMIN } from './rig.js';

export const TRIPS = 500;
export const DEPARTURES = 100;
export const VARIANTS = ['Standard', 'Comfort', 'Private'];
export const CAPACITY = 1_000_000;
const LABELS = [
  ['hiking', 'sailing', 'riding', 'diving', 'cycling'],
  ['easy', 'gentle', 'moderate', 'hard', 'extreme'],
];
const DAY = 86_400_000;

/** Of one adult, in whole euros. */
export const priceOf = (trip, variant) => 10 + (trip % 90) + variant;

const dayAt = (index) => new Date(Date.now() + (30 + index) * DAY).toISOString().slice(0, 10);

async function createTrips(admin) {
  for (const slug of LABELS.flat())
    await admin('mutation ($input: TagInput!) { createTag(input: $input) { id } }', {
      input: { kind: 'LABEL', name: slug, slug },
    });
  const days = Array.from({ length: DEPARTURES }, (_, index) => dayAt(index));
  const trips = [];
  async function create(index) {
    const variants = VARIANTS.map((name, variant) => ({
      name,
      rates: [{ paxType: 'ADULT', price: priceOf(index, variant) }],
    }));
    const input = {
      name: `Trip ${index}`,
      slug: `trip-${index}`,
      labels: [LABELS[0][index % 5], LABELS[1][Math.floor(index / 5) % 5]],
      departures: days.map((day) => ({ startsAt: `${day}T09:00`, capacity: CAPACITY })),
      products: [{ name: 'Ticket', variants }],
    };
    trips[index] = await admin(
      `mutation ($input: TripInput!) { createTrip(input: $input) {
        id slug departures { id } products { id variants { id } }
      } }`,
      { input },
    );
  }
  await keepBusy(create, (index) => index < TRIPS);
  return { trips, days };
}

/** Fills an empty database. No action is active, so no mail is made. */
export async function openShop(site) {
  const server = await site.startServer();
  const { token } = await callerAt(server)(
    `mutation ($email: String!, $password: String!) {
      loginWithPassword(email: $email, password: $password) { token }
    }`,
    ADMIN,
  );
  const admin = callerAt(server, { authorization: `Bearer ${token}` });
  await admin(`mutation { createWorkspace(input: {
    name: "Bench", slug: "bench", currency: "EUR", timeZone: "Europe/Berlin",
    email: "shop@example.com"
  }) { id } }`);
  for (const { id } of await admin('{ actions { id } }'))
    await admin('mutation ($id: ID!) { updateAction(id: $id, input: { active: false }) { id } }', {
      id,
    });
  const keyFor = async (role) =>
    admin('mutation ($input: ApiKeyInput!) { createApiKey(input: $input) { key } }', {
      input: { name: role, role },
    });
  const keys = { storefront: (await keyFor('API_KEY')).key, staff: (await keyFor('ADMIN')).key };
  const catalog = await createTrips(admin);
  await outboxEmpty(site);
  await site.sql('VACUUM ANALYZE');
  return { ...catalog, keys };
}

export function callersAt(server, { keys }) {
  return {
    storefront: callerAt(server, { 'x-api-key': keys.storefront }),
    staff: callerAt(server, { 'x-api-key': keys.staff }),
  };
}
