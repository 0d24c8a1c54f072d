// What resellers are offered, and would trip over.
import { termsOf } from '../../domain/catalog/variant-terms.ts';
import { type Finding, findingOf } from '../../domain/consistency/check.ts';
import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import { lacksAges } from '../../domain/octo/ages.ts';
import { optionsOf, reservableTrips, unitsOf } from '../../domain/octo/offering.ts';
import { type Listing, maySell } from '../../domain/partners/catalog.ts';
import { unique } from '../../platform/lists.ts';

const NO_CANCELLATION = {
  check: 'options-not-cancellable',
  problem: 'Resellers can book an option that has no refund tiers, and so can never cancel it.',
  advice:
    "Set the variant's terms.refundTiers with updateVariant. A tier of 0% lets them cancel, and " +
    'owe the whole price.',
};

const NO_AGES = {
  check: 'units-without-ages',
  problem: 'A pax type for some ages has none set, so resellers offer its price at any age.',
  advice: 'Set minAge and maxAge with updatePaxType.',
};

/** The options that some live key can confirm on account. */
async function resoldOptions(ctx: Context): Promise<Listing[]> {
  const { db, workspace } = ctx;
  const keys = await db.apiKey.findMany({
    where: {
      workspaceId: workspace.id,
      environment: 'LIVE',
      revokedAt: null,
      role: { in: ['API_KEY', 'PARTNER'] },
    },
  });
  if (keys.length === 0) return [];
  const partners = await db.partner.findMany({
    where: { id: { in: keys.flatMap((it) => it.partnerId ?? []) }, archivedAt: null },
  });
  const sellsAll = keys.some(({ partnerId }) => !partnerId);
  return (await reservableTrips(ctx))
    .filter((trip) => sellsAll || partners.some((it) => maySell(it, trip)))
    .flatMap(optionsOf);
}

export async function resellerWarnings(services: Services): Promise<Finding[]> {
  const uncancellable: Finding['rows'] = [];
  const ageless: Finding['rows'] = [];
  for (const workspace of await services.db.workspace.findMany({ orderBy: { slug: 'asc' } })) {
    const ctx = systemContext(services, workspace);
    const codes: string[] = [];
    for (const option of await resoldOptions(ctx)) {
      const { trip, product, variant } = option;
      const names = { workspace: workspace.slug, trip: trip.slug, product: product.name };
      if (termsOf(variant).refundTiers.length === 0)
        uncancellable.push({ ...names, variantId: variant.id });
      const units = await unitsOf(ctx, option);
      codes.push(...units.filter((it) => lacksAges(it, units)).map(({ code }) => code));
    }
    ageless.push(...unique(codes).map((paxType) => ({ workspace: workspace.slug, paxType })));
  }
  return [...findingOf(NO_CANCELLATION, uncancellable), ...findingOf(NO_AGES, ageless)];
}
