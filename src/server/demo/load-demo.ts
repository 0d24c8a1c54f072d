// An imaginary Icelandic operator, with dates that are counted from today.

import { createApiKey } from '../../domain/accounts/api-keys.ts';
import { createTrip } from '../../domain/catalog/create-trip.ts';
import { createProduct } from '../../domain/catalog/plans.ts';
import { createPromoCode } from '../../domain/catalog/promo-codes.ts';
import type { ServerContext } from '../../domain/context/context.ts';
import { setPaymentProvider } from '../../domain/payments/providers.ts';
import { createWorkspace } from '../../domain/workspaces/create-workspace.ts';
import { DEMO_SLUG } from '../../domain/workspaces/find-workspaces.ts';
import { dayIn } from '../../platform/calendar.ts';
import { loadLibrary } from './library.ts';
import { demoTrips } from './trips.ts';

/** Returns the demo's API key. */
export async function loadDemo(tx: ServerContext): Promise<string> {
  const workspace = await createWorkspace(tx, {
    name: 'Norðurljós Tours',
    slug: DEMO_SLUG,
    email: 'bookings@nordurljos.example',
    currency: 'ISK',
    timeZone: 'Atlantic/Reykjavik',
    country: 'IS',
    address: 'Geirsgata 11, 101 Reykjavík',
    depositPercent: '20',
    depositDayCount: 14,
  });
  const ctx = { ...tx, workspace };
  await setPaymentProvider(ctx, { type: 'SANDBOX' });
  const library = await loadLibrary(ctx);
  const today = dayIn(workspace.timeZone, ctx.clock.now());
  for (const trip of demoTrips(today, library)) await createTrip(ctx, trip);
  await createProduct(ctx, {
    type: 'PLAN_PRODUCT',
    name: 'Aurora Club',
    description: 'A monthly membership with 15% off every trip. The first two weeks are free.',
    plan: {
      billingInterval: 'MONTH',
      trialInterval: 'WEEKS',
      trialIntervalCount: 2,
      graceDays: 7,
      price: '2990',
      pass: { tripIds: [], percentOff: '15' },
    },
  });
  await createPromoCode(ctx, { code: 'AURORA10', percentOff: '10' });
  await createPromoCode(ctx, { code: 'EARLYBIRD', amountOff: '5000', maxUses: 50 });
  const site = { name: 'Demo storefront', role: 'WEBSITE', requestsPerMinute: 6000 };
  return (await createApiKey(ctx, site)).key;
}
