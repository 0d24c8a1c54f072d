// A client's cache keeps one object for each type and `id`, so no two may share these.
import { inspect } from 'node:util';
import { getNamedType, isLeafType, isObjectType, isRequiredArgument } from 'graphql';
import { schema } from '../../src/api/graphql/schema.ts';
import { reseller, sell } from '../partners/steps.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { askingTrip, TWO_GUESTS } from './repeated-ids.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

/** The table whose key is a type's id, where it has another name than the type. */
const TABLES = {
  CreatedApiKey: 'ApiKey',
  DeskPartner: 'Partner',
  Guest: 'Participant',
  OrderFile: 'File',
  PartnerBooking: 'Order',
  PartnerProduct: 'Trip',
  PartnerVariant: 'Variant',
  PaymentLink: 'PaymentAttempt',
  PublishedEvent: 'Event',
  SetAsideEvent: 'Event',
  WaitingListEntry: 'WaitingEntry',
};

/** It lies in its order's row, under a random id. */
const WITH_NO_TABLE = ['Adjustment'];

/** Sorted, since fields come in the order in which they were resolved. */
const IN_FULL = { sorted: true, depth: null, maxArrayLength: null, maxStringLength: null };

const typeOf = (field) => getNamedType(field.type);
const plainFields = (type) =>
  Object.values(type.getFields()).filter((it) => !it.args.some(isRequiredArgument));
const hasId = (type) => 'id' in type.getFields();

/** What a cache keeps under an object's id: its values, and those of its parts that have no id. */
function contentOf(type, depth = 2) {
  const selections = plainFields(type).map((field) => {
    const inner = typeOf(field);
    if (isLeafType(inner)) return field.name;
    const isPart = depth > 0 && isObjectType(inner) && !hasId(inner);
    return isPart ? `${field.name} { ${contentOf(inner, depth - 1)} }` : '';
  });
  return `__typename ${selections.join(' ')}`;
}

/** Follows every field that has data, and notes each object's content under its id. */
async function crawl(api, seen, type = schema.getQueryType(), path = [], followed = new Set()) {
  for (const field of plainFields(type).filter((it) => isObjectType(typeOf(it)))) {
    const [inner, steps] = [typeOf(field), [...path, field]];
    // Links lead in circles, so a field is followed once from each of the queries.
    const edge = `${steps[0].name} ${type}.${field.name}`;
    if (followed.has(edge) || field.deprecationReason || path.some((it) => typeOf(it) === inner))
      continue;
    const selection = hasId(inner) ? contentOf(inner) : '__typename';
    const query = steps.reduceRight((rest, { name }) => `{ ${name} ${rest} }`, `{ ${selection} }`);
    const answer = await api.run(query).catch((error) => {
      if (!['NOT_AUTHORIZED', 'INVALID_INPUT'].includes(error.code)) throw error;
    });
    const found = steps
      .slice(1)
      .reduce((all, { name }) => all.flatMap((it) => it[name] ?? []), [answer ?? []].flat());
    for (const object of hasId(inner) ? found : []) {
      const key = `${inner.name} ${object.id}`;
      seen.set(key, (seen.get(key) ?? new Set()).add(inspect(object, IN_FULL)));
    }
    if (found.length > 0) followed.add(edge);
    if (found.length > 0 && steps.length < 5) await crawl(api, seen, inner, steps, followed);
  }
}

test("each type's id is the primary key of a table, or is deprecated", async ({ site }) => {
  const keyed =
    await site.sql(`SELECT relname FROM pg_constraint JOIN pg_class c ON c.oid = conrelid
    WHERE contype = 'p' AND cardinality(conkey) = 1`);
  const known = [...keyed.map((it) => it.relname), ...WITH_NO_TABLE];
  const others = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && hasId(type) && !type.getFields().id.deprecationReason)
    .filter(({ name }) => !known.includes(TABLES[name] ?? name));
  expect(others.map(({ name }) => name)).toEqual([]);
});

test('by whichever path it is reached, an id gives the same object, unless it is deprecated', async ({
  shop,
}) => {
  const partner = await reseller(shop);
  const trip = await askingTrip(shop);
  const { bookingId } = await sell(partner, trip, TWO_GUESTS);
  await shop.pay({ id: bookingId }, '10');
  await shop.book(await shop.trip(), { adults: 2 });

  const seen = new Map();
  for (const api of [shop.admin, partner]) await crawl(api, seen);
  const typesOf = (keys) => [...new Set(keys.map((it) => it.split(' ')[0]))].sort();
  expect(typesOf([...seen.keys()])).toEqual(
    expect.arrayContaining(['Booking', 'Departure', 'Guest', 'Order', 'PartnerBooking', 'Variant']),
  );
  const repeated = typesOf([...seen].flatMap(([key, contents]) => (contents.size > 1 ? key : [])));
  expect(repeated).toEqual(['InputAnswer', 'InputField', 'PartnerSlot']);
  for (const name of repeated)
    expect(schema.getType(name).getFields().id.deprecationReason).toBeTruthy();
});
