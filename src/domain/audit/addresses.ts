// A caller's IP address is personal data, and an entry can never change. So the address is kept
// beside the chain, and the entry has a salted hash of it, which tells nothing once the salt is gone.
import { randomToken, sha256 } from '../../platform/crypto.ts';
import { type AuditAddress, Prisma } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import type { Context, Services } from '../context/context.ts';
import type { AuditRecord } from './ocsf.ts';
import { type Occurrence, recordOf, type Unlinked } from './record.ts';

const hashOf = (salt: string, address: string): string => sha256(`${salt} ${address}`);

/** Stores the occurrences' addresses, and returns their records, which point to them. */
export async function storeAddresses(
  { db, settings }: Services,
  occurrences: readonly Occurrence[],
): Promise<Unlinked[]> {
  const rows: AuditAddress[] = [];
  const records = occurrences.map((it) => {
    const record = recordOf(it, 'server');
    if (!it.address || settings.WAYPOST_AUDIT_PERMANENT_ADDRESSES) return record;
    const salt = randomToken();
    const hash = hashOf(salt, it.address);
    rows.push({
      hash,
      salt,
      address: it.address,
      workspaceId: it.workspaceId ?? null,
      userId: it.user?.uid ?? null,
      actorId: it.actor?.uid ?? null,
    });
    return { ...record, src_endpoint: { uid: hash } };
  });
  if (rows.length > 0) await db.auditAddress.createMany({ data: rows });
  return records;
}

/** Puts back each address that has been neither erased nor changed. */
export async function withAddresses<T extends AuditRecord>(
  { db }: Services,
  records: T[],
): Promise<T[]> {
  const hashes = records.flatMap((it) => it.src_endpoint?.uid ?? []);
  if (hashes.length === 0) return records;
  const rows = await db.auditAddress.findMany({ where: { hash: { in: hashes } } });
  const addresses = new Map(rows.map(({ salt, address }) => [hashOf(salt, address), address]));
  return records.map((record) => {
    const ip = addresses.get(record.src_endpoint?.uid ?? '');
    return ip ? { ...record, src_endpoint: { ...record.src_endpoint, ip } } : record;
  });
}

/**
 * Erases these users' addresses, also where one stands with no caller, as after a mistyped email
 * address. Events come first: that waits for a poller which is making entries of them.
 */
export async function eraseAddresses({ db, workspace }: Context, userIds: string[]): Promise<void> {
  if (userIds.length === 0) return;
  const here = Prisma.sql`"workspaceId" = ${workspace.id}::uuid`;
  const inEvents = await db.$queryRaw<{ address: string }[]>`
    UPDATE "Event" e SET address = NULL FROM (
      SELECT id, address FROM "Event" WHERE ${here} AND address IS NOT NULL
        AND ("actorId" = ANY(${userIds}::uuid[]) OR data->>'userId' = ANY(${userIds}::text[]))
    ) was WHERE e.id = was.id RETURNING was.address`;
  const inEntries = await db.$queryRaw<{ address: string }[]>`
    DELETE FROM "AuditAddress" WHERE ${here}
      AND ("actorId" = ANY(${userIds}::uuid[]) OR "userId" = ANY(${userIds}::uuid[]))
    RETURNING address`;
  const addresses = unique([...inEvents, ...inEntries].map((it) => it.address));
  const withNoCaller = Prisma.sql`${here} AND address = ANY(${addresses}::text[]) AND "actorId" IS NULL`;
  await db.$executeRaw`
    UPDATE "Event" SET address = NULL WHERE ${withNoCaller} AND data->>'userId' IS NULL`;
  await db.$executeRaw`DELETE FROM "AuditAddress" WHERE ${withNoCaller} AND "userId" IS NULL`;
}
