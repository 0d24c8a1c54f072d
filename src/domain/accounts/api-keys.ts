import { z } from 'zod';
import { randomToken, sha256 } from '../../platform/crypto.ts';
import { type ApiKey, KeyEnvironment, type Prisma } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, integer, line, parse } from '../../platform/input.ts';
import { rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { demandRoles, editAccess, listRoles } from './roles.ts';

export const keyEnvironment = z.enum(KeyEnvironment).meta({
  title: 'KeyEnvironment',
  description: "A SANDBOX key's orders hold no places, and their messages are kept, not sent.",
});

export const apiKeyInput = z
  .object({
    name: line().describe('Who or what uses the key.'),
    requestsPerMinute: integer(1, 100_000_000).optional().describe('Left out: no limit.'),
    environment: keyEnvironment.default('LIVE').describe('Default LIVE.'),
    partnerId: id.optional().describe("Makes it that partner's, with the role PARTNER."),
    role: line()
      .optional()
      .describe(
        'WEBSITE browses and books. API_KEY (default) can also confirm on account through OCTO. ' +
          'INTEGRATION publishes events and reports on ' +
          'deliveries. ADMIN runs the whole workspace. The query `roles` lists all.',
      ),
  })
  .meta({ title: 'ApiKeyInput' });

export const apiKeyChanges = z
  .object({
    name: line().optional().describe('Who or what uses the key.'),
    requestsPerMinute: integer(1, 100_000_000).nullish().describe('Null: no limit.'),
  })
  .meta({ title: 'UpdateApiKeyInput' });

export type CreatedApiKey = ApiKey & { key: string };

const SANDBOX_ROLES = ['API_KEY', 'WEBSITE', 'PARTNER'];

/** A workspace's own role may allow anything, whatever its name. */
async function demandSandboxRole(ctx: Context, name: string): Promise<void> {
  const role = (await listRoles(ctx)).find((it) => it.name === name);
  if (role?.builtIn && SANDBOX_ROLES.includes(name)) return;
  const allowed = 'must be API_KEY or the built-in WEBSITE for a sandbox key';
  throw invalid('role', `${allowed}, which may change nothing live.`);
}

export function createApiKey(
  ctx: Context,
  input: z.input<typeof apiKeyInput>,
): Promise<CreatedApiKey> {
  const given = parse(apiKeyInput, input);
  const fields = { ...given, role: given.role ?? (given.partnerId ? 'PARTNER' : 'API_KEY') };
  if ((fields.role === 'PARTNER') !== Boolean(fields.partnerId)) {
    throw invalid('role', "must be PARTNER on a partner's key, and on no other.");
  }
  const key = `wp_${fields.environment.toLowerCase()}_${randomToken()}`;
  return editAccess(ctx, async (tx) => {
    if (fields.environment === 'SANDBOX') await demandSandboxRole(tx, fields.role);
    await demandRoles(tx, [fields.role], 'role');
    const partner = { id: fields.partnerId, workspaceId: tx.workspace.id };
    if (partner.id && !(await tx.db.partner.findFirst({ where: partner })))
      throw notFound('partnerId', 'partner');
    const stored = await tx.db.apiKey.create({
      data: {
        ...fields,
        workspaceId: tx.workspace.id,
        hash: sha256(key),
        lastCharacters: key.slice(-4),
        createdAt: tx.clock.now(),
      },
    });
    await emit(tx, 'API_KEY_CREATED', { apiKeyId: stored.id, role: stored.role });
    return { ...stored, key };
  });
}

export const apiKeyById = rowReader(({ db, workspace }, ids) =>
  db.apiKey.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export function listApiKeys({ db, workspace }: Context): Promise<ApiKey[]> {
  return db.apiKey.findMany({ where: { workspaceId: workspace.id }, orderBy: { id: 'asc' } });
}

/** Only for whoever holds all that the key may do. A revoked key stays as it is. */
function editKey(
  ctx: Context,
  keyId: string,
  event: EventName,
  data: Prisma.ApiKeyUpdateInput,
): Promise<ApiKey> {
  const where = { id: parse(id, keyId, 'id'), workspaceId: ctx.workspace.id };
  return editAccess(ctx, async (tx) => {
    const key = await tx.db.apiKey.findUnique({ where });
    if (!key) throw notFound('id', 'API key');
    if (key.revokedAt) return key;
    await demandRoles(tx, [key.role], 'role');
    await emit(tx, event, { apiKeyId: key.id });
    return tx.db.apiKey.update({ where, data });
  });
}

export function updateApiKey(
  ctx: Context,
  keyId: string,
  input: z.input<typeof apiKeyChanges>,
): Promise<ApiKey> {
  return editKey(ctx, keyId, 'API_KEY_UPDATED', parse(apiKeyChanges, input));
}

export function revokeApiKey(ctx: Context, keyId: string): Promise<ApiKey> {
  return editKey(ctx, keyId, 'API_KEY_REVOKED', { revokedAt: ctx.clock.now() });
}
