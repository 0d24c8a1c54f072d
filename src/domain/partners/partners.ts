import { z } from 'zod';
import { type Partner, Prisma } from '../../platform/database/client.ts';
import {
  color,
  convert,
  decimal,
  email,
  id,
  line,
  list,
  parse,
  phone,
  webAddress,
} from '../../platform/input.ts';
import { toRate } from '../../platform/money.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import { checkTripIds, editRecord } from '../catalog/records.ts';
import type { Contact } from '../clients/client-input.ts';
import { notAuthorized } from '../context/actor.ts';
import { rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';

const branding = z
  .object({
    name: line().describe('The name that guests know.'),
    email: email.optional().describe('Where guests write.'),
    phone: phone.optional().describe('What guests call.'),
    logoUrl: webAddress
      .startsWith('https://', 'must be an HTTPS address.')
      .optional()
      .describe('A picture.'),
    color: color.optional().describe('Its accent colour.'),
  })
  .meta({ title: 'PartnerBrandingInput' });

export type Branding = z.output<typeof branding>;

const fields = z.object({
  name: line().describe("The reseller's name."),
  email: email.describe('Where the mails and invoices of its orders go.'),
  tripIds: list(id, 10_000).nullish().describe('The trips that it may sell. Null: all.'),
  commissionPercent: decimal.optional().describe('Off each retail price. At first 0.'),
  usesNetPrices: z
    .boolean()
    .optional()
    .describe(
      "Whether a rate's net price, where it has one, goes before the commission. At first true.",
    ),
  branding: branding.nullish().describe("Shown on its vouchers in place of the operator's."),
});

export const partnerInput = fields.meta({ title: 'PartnerInput' });
export const partnerChanges = fields.partial().meta({ title: 'PartnerChanges' });

async function columnsOf(
  tx: Context,
  { commissionPercent, tripIds, branding: look, ...rest }: z.output<typeof partnerChanges>,
): Promise<object> {
  await checkTripIds(tx, tripIds ?? [], 'tripIds');
  return {
    ...rest,
    commissionRate: convert(commissionPercent, (it) => toRate(it, 'commissionPercent')),
    tripIds: tripIds === null ? Prisma.DbNull : tripIds,
    branding: look === null ? Prisma.DbNull : look,
  };
}

/** Its terms decide prices, so they change as the catalogue does. */
export function createPartner(ctx: Context, input: z.input<typeof partnerInput>): Promise<Partner> {
  const { commissionPercent = '0', usesNetPrices = true, ...given } = parse(partnerInput, input);
  return editCatalog(ctx, 'partner.created', async (tx) => {
    const data = {
      ...(await columnsOf(tx, { ...given, commissionPercent, usesNetPrices })),
      workspaceId: tx.workspace.id,
    };
    return tx.db.partner.create({ data: data as Prisma.PartnerCreateInput });
  });
}

export function updatePartner(
  ctx: Context,
  partnerId: string,
  input: z.input<typeof partnerChanges>,
): Promise<Partner> {
  const changes = parse(partnerChanges, input);
  return editRecord(ctx, 'partner', partnerId, async (tx, { id: found }) =>
    tx.db.partner.update({ where: { id: found }, data: await columnsOf(tx, changes) }),
  );
}

export const partnerById = rowReader(({ db, workspace }, ids) =>
  db.partner.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

/** The partner whose key the caller has. */
export async function actingPartner(ctx: Context): Promise<Partner> {
  const partner = ctx.actor.partnerId && (await partnerById(ctx, ctx.actor.partnerId));
  if (!partner) throw notAuthorized();
  return partner;
}

/** Undefined: all. */
export function allowedTripsOf({ tripIds }: Partner): string[] | undefined {
  return (tripIds as string[] | null) ?? undefined;
}

export function brandingOf(partner: Partner): Branding | null {
  return partner.branding as Branding | null;
}

/** The partner is the client. Its guests get no mail about money, and never see a net price. */
export function contactOfPartner({ name, email }: Partner): Contact {
  return { firstName: name, lastName: '(partner)', email };
}
