// A shop's past, copied in SQL from orders that were made through the API. It comes in seasons of
// 100 days, each with departures of its own, so a larger shop has a longer past and no busier day.
import assert from 'node:assert/strict';
import { GIVEN_NAMES, SURNAMES } from './names.js';
import { TRIPS } from './shop.js';

export const SEASON_DAYS = 100;
/** The orders are on every tenth departure. */
export const STRIDE = 10;
const SLOTS = 10;

/** A version 7 UUID of the copy's time. `kind` tells apart the rows of one order. */
const idOf = (kind, at = 'c.at', n = 'c.n') =>
  `(lpad(to_hex((extract(epoch FROM ${at}) * 1000)::bigint), 12, '0') || '7' ||
    lpad(to_hex(${kind}), 3, '0') || '8' || lpad(to_hex(${n}), 15, '0'))::uuid`;

/** Eight of the letters that codes are made of. */
const randomCode = (salt) =>
  `translate(left(md5(c.n || '${salt}'), 8), '0123456789abcdef', 'ACDEFGHJKMNP3467')`;

const HAS_FAILED = 'c.n % 97 = 0';
const DELIVERY_STATUS = `CASE WHEN ${HAS_FAILED} THEN 'ERROR' ELSE t.status END`;
const onDeparture = (text) =>
  `replace(${text}, c."templateDeparture"::text, c."departureId"::text)`;
const ofOrder = (table) => `(
  SELECT *, row_number() OVER (PARTITION BY "orderId") AS place FROM "${table}"
  WHERE "orderId" IN (SELECT id FROM template)) t ON t."orderId" = c.template`;

/** For each table: how a copy `c` finds its template rows `t`, and the columns that differ. */
const COPIES = {
  Client: [
    '"Client" t ON t.id = c."templateClient"',
    {
      id: 'c."clientId"',
      email: 'c.email',
      firstName: 'c.given',
      lastName: 'c.surname',
      phone: 'c.phone',
      createdAt: 'c.at',
    },
  ],
  Order: [
    '"Order" t ON t.id = c.template',
    {
      ...Object.fromEntries(
        ['id', 'code', 'clientId', 'departureId', 'startsAt', 'endsAt'].map((it) => [
          it,
          `c."${it}"`,
        ]),
      ),
      publicToken: 'left(md5(c.code), 24)',
      contact: `t.contact || jsonb_build_object(
        'email', c.email, 'firstName', c.given, 'lastName', c.surname, 'phone', c.phone)`,
      startingOn: 'c.day',
      endingOn: 'c.day',
      createdAt: 'c.at',
    },
  ],
  Participant: [
    ofOrder('Participant'),
    { id: idOf(2), orderId: 'c.id', ticketSecret: randomCode('secret') },
  ],
  Booking: [
    ofOrder('Booking'),
    { id: idOf(3), orderId: 'c.id', participantIds: `ARRAY[${idOf(2)}]` },
  ],
  Hold: [ofOrder('Hold'), { orderId: 'c.id', stockKey: onDeparture('t."stockKey"') }],
  TimelineEntry: [
    ofOrder('TimelineEntry'),
    {
      eventId: 't.place - 16 * (c.n + 1)',
      orderId: 'c.id',
      data: `jsonb_set(t.data, '{orderId}', to_jsonb(c.id), false)`,
      at: 'c.at',
    },
  ],
  // The message stays the template's, as compressing a million anew would double the time.
  Delivery: [
    `(SELECT * FROM "Delivery" JOIN template_delivery USING (id)) t ON t."orderId" = c.template`,
    {
      id: idOf('t.place + 3'),
      key: `c.n || ' ' || t.key`,
      orderId: 'c.id',
      clientId: 'c."clientId"',
      status: DELIVERY_STATUS,
      createdAt: 'c.at',
    },
  ],
  DeliveryStep: [
    `(SELECT s.*, d.place, d."ofOrder" FROM "DeliveryStep" s
      JOIN template_delivery d ON d.id = s."deliveryId") t ON t."ofOrder" = c.template`,
    {
      id: `nextval('"DeliveryStep_id_seq"')`,
      deliveryId: idOf('t.place + 3'),
      status: DELIVERY_STATUS,
      httpStatus: `CASE WHEN ${HAS_FAILED} THEN 410 ELSE t."httpStatus" END`,
      at: 'c.at',
    },
  ],
};

async function insert(sql, table, changes, source) {
  const columns = await sql(
    `SELECT attname AS name FROM pg_attribute
     WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum`,
    [`"${table}"`],
  );
  const values = columns.map(({ name }) => changes[name] ?? `t."${name}"`);
  // A merge join would store the rows out of the order of their time.
  await sql(`SET LOCAL work_mem = '512MB'; SET LOCAL enable_mergejoin = off;
    INSERT INTO "${table}" SELECT ${values} FROM ${source}`);
}

/** Two at a time, which is what `sql` has connections for. */
const runAll = (sql, rows, column) => Promise.all(rows.map((row) => sql(row[column])));

/** Building an index once is far quicker than keeping it up. The keys then check every row. */
async function withoutIndexes(sql, tables, work) {
  const names = [tables.map((table) => `"${table}"`)];
  const keysOf = (type) =>
    sql(
      `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
         format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname,
           pg_get_constraintdef(oid)) AS add
       FROM pg_constraint WHERE contype = '${type}' AND conrelid = ANY($1::regclass[])`,
      names,
    );
  const keys = await keysOf('f');
  const indexes = await sql(
    `SELECT 'DROP INDEX ' || indexrelid::regclass AS drop,
       'SET LOCAL maintenance_work_mem = ''256MB''; ' || pg_get_indexdef(indexrelid) AS add
     FROM pg_index WHERE indrelid = ANY($1::regclass[]) AND NOT indisprimary`,
    names,
  );
  for (const { drop } of [...keys, ...indexes]) await sql(drop);
  await work();
  await runAll(sql, indexes, 'add');
  await Promise.all(names[0].map((table) => sql(`VACUUM (ANALYZE, FREEZE) ${table}`)));
  for (const { add } of keys) await sql(add);
}

/** Notes the orders as templates: one for each trip, and for some a cancelled one too. */
export async function keepTemplates({ sql }) {
  for (const [table, names] of Object.entries({ given: GIVEN_NAMES, surname: SURNAMES }))
    await sql(
      `CREATE TABLE ${table} AS SELECT * FROM unnest($1::text[]) WITH ORDINALITY it(name, rank)`,
      [names],
    );
  return sql(`
    CREATE TABLE template AS
    SELECT o.id, o."clientId", o.status = 'CANCELLED' AS cancelled,
      "tripId", dense_rank() OVER (ORDER BY "tripId") - 1 AS trip, "endsAt" - "startsAt" AS length,
      "departureId", date_trunc('second', now()) AS at
    FROM "Order" o;
    CREATE TABLE template_delivery AS
    SELECT id, "orderId" AS "ofOrder",
      row_number() OVER (PARTITION BY "orderId" ORDER BY id) AS place
    FROM "Delivery";
    CREATE TABLE template_departure AS SELECT * FROM (
      SELECT *, row_number() OVER (PARTITION BY "tripId" ORDER BY "startsAt") - 1 AS place
      FROM "Departure") d WHERE place % ${STRIDE} = 0;
    ANALYZE`);
}

/** Season 0 is on sale. The others have departures that left before it began. */
async function planSeasons(sql, { first, last, size }) {
  const daysBack = `(season * ${SEASON_DAYS} + 31) * sign(season)::int`;
  const local = `t."localStartsAt"::timestamp - ${daysBack} * interval '1 day'`;
  await sql(`CREATE UNLOGGED TABLE slot AS
    SELECT season, t.id AS template, t."tripId", t.place / ${STRIDE} AS place,
      CASE season WHEN 0 THEN t.id ELSE gen_random_uuid() END AS id,
      to_char(${local}, 'YYYY-MM-DD"T"HH24:MI') AS local,
      (${local}) AT TIME ZONE trip."timeZone" AS "startsAt"
    FROM template_departure t JOIN "Trip" trip ON trip.id = t."tripId",
      generate_series(${first}, ${last}) season`);
  await insert(
    sql,
    'Departure',
    {
      id: 's.id',
      localStartsAt: 's.local',
      startsAt: 's."startsAt"',
    },
    'slot s JOIN template_departure t ON t.id = s.template WHERE season > 0',
  );
  await sql(`ANALYZE slot; SET LOCAL work_mem = '512MB';
    CREATE UNLOGGED TABLE copy AS
    SELECT c.*, ${idOf(0)} AS id, ${idOf(1)} AS "clientId",
      overlay(translate(lpad(to_hex(c.n * 2654435761 % 4294967296), 8, '0'),
        '0123456789abcdef', 'ACDEFGHJKMNP3467') PLACING '-' FROM 5 FOR 0) AS code,
      given.name AS given, surname.name AS surname,
      '+354 6' || lpad((c.n * 7919 % 1000000)::text, 6, '0') AS phone,
      lower(given.name) || '.' || left(md5(c.n::text), 12) || '@example.com' AS email
    FROM (
      SELECT n, o.at - (n + 1) * interval '${(SEASON_DAYS * 86_400) / size} seconds' AS at,
        o.id AS template, o."clientId" AS "templateClient",
        o."departureId" AS "templateDeparture",
        s.id AS "departureId", s."startsAt",
        s."startsAt" + o.length AS "endsAt", left(s.local, 10) AS day
      FROM generate_series(${first * size}::bigint, ${(last + 1) * size - 1}) n
      JOIN template o ON o.trip = n % ${TRIPS} AND o.cancelled = (
        n / ${TRIPS} % 7 = 0 AND n % ${TRIPS} IN (SELECT trip FROM template WHERE cancelled))
      JOIN slot s ON (s.season, s."tripId", s.place)
        = (n / ${size}, o."tripId", n / ${TRIPS} % ${SLOTS})
    ) c
    JOIN given ON given.rank = c.n % ${GIVEN_NAMES.length} + 1
    JOIN surname ON surname.rank = floor(power(${SURNAMES.length}, c.n * 0.6180339887 % 1))::int
    ORDER BY n DESC;
    ANALYZE copy`);
}

/** Adds the seasons `first` to `last`, of `size` orders each. */
export async function addSeasons({ sql }, seasons) {
  await planSeasons(sql, seasons);
  await sql(`INSERT INTO "Stock" AS s
      (key, "workspaceId", kind, "ownerId", "departureId", "startsAt", "endsAt", capacity, taken)
    SELECT ${onDeparture('t.key')}, t."workspaceId", t.kind,
      ${onDeparture('t."ownerId"::text')}::uuid,
      c."departureId", c."startsAt", c."endsAt", t.capacity, sum(h.places)
    FROM copy c JOIN "Hold" h ON h."orderId" = c.template JOIN "Stock" t ON t.key = h."stockKey"
    GROUP BY 1, 2, 3, 4, 5, 6, 7, 8
    ON CONFLICT (key) DO UPDATE SET taken = s.taken + excluded.taken`);
  const switchTriggers = (how) =>
    sql(
      Object.keys(COPIES)
        .map((it) => `ALTER TABLE "${it}" ${how} TRIGGER USER`)
        .join(';'),
    );
  await switchTriggers('DISABLE');
  await withoutIndexes(sql, Object.keys(COPIES), () =>
    Promise.all(
      Object.entries(COPIES).map(([table, [join, changes]]) =>
        insert(sql, table, changes, `copy c JOIN ${join}`),
      ),
    ),
  );
  await switchTriggers('ENABLE');
  await withoutIndexes(sql, ['SearchText'], () =>
    Promise.all([
      sql('SELECT count(index_order(id)) FROM copy'),
      sql(
        'SELECT count(index_client(c)) FROM "Client" c WHERE id IN (SELECT "clientId" FROM copy)',
      ),
    ]),
  );
  await sql('DROP TABLE copy, slot');
  await sql('VACUUM ANALYZE "Stock", "Departure"');
  const astray = await sql(`SELECT key FROM "Stock"
    FULL JOIN (SELECT "stockKey" AS key, sum(places) AS held FROM "Hold" GROUP BY 1) h USING (key)
    WHERE taken IS DISTINCT FROM coalesce(held, 0) LIMIT 1`);
  assert.deepEqual(astray, [], 'The counters disagree with the holds.');
}
