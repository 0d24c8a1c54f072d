import { randomUUID } from 'node:crypto';
import { sha256 } from '../../src/platform/crypto.ts';
import { Api } from '../support/api.ts';
import { ADMIN } from '../support/constants.ts';

/**
 * A caller who has accepted an invitation, with the password of the tests' administrator. The
 * accepting is done in SQL, since hashing a password for each would take most of the tests' time.
 */
export async function member(shop, roles = [], email = `${randomUUID()}@example.com`) {
  const { id } = await shop.admin.call('enrollUser', { input: { email, roles } });
  const token = randomUUID();
  await shop.site.sql(
    `WITH accepted AS (
       UPDATE "User" SET "verifiedAt" = now(),
         "passwordHash" = (SELECT "passwordHash" FROM "User" WHERE email = $3) WHERE id = $1)
     INSERT INTO "AccessToken" (id, "userId", name, hash, "createdAt")
     VALUES ($1, $1, 'Tests', $2, now())`,
    [id, sha256(token), ADMIN.email],
  );
  return Object.assign(new Api(shop.site.url, { authorization: `Bearer ${token}` }), { id, email });
}

/** A caller with a new role of the workspace's own. */
export async function holderOf(shop, permissions, name = `R${randomUUID().slice(0, 8)}`) {
  const role = await shop.create('Role', { name, permissions }, 'name');
  return member(shop, [role.name]);
}

/** Every row of every table, the job queue's too, as "Table {json}". */
export async function everyRow(site) {
  const tables = await site.sql(`SELECT format('%I.%I', schemaname, tablename) AS name
    FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker')`);
  const selects = tables.map(
    ({ name }) =>
      `SELECT '${name.replace(/^public\.|"/g, '')} ' || to_jsonb(t)::text AS row FROM ${name} t`,
  );
  return (await site.sql(selects.join(' UNION ALL '))).map(({ row }) => row);
}
