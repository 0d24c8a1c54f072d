// An imaginary Icelandic operator, with dates that are counted from today.

import { enrollUser } from '../../domain/accounts/users.ts';
import { createTrip } from '../../domain/catalog/create-trip.ts';
import { createProduct } from '../../domain/catalog/plans.ts';
import { createPromoCode } from '../../domain/catalog/promo-codes.ts';
import type { Actor } from '../../domain/context/actor.ts';
import { actorOf } from '../../domain/context/actor.ts';
import type { Context, ServerContext, Services } from '../../domain/context/context.ts';
import { createPartner } from '../../domain/partners/partners.ts';
import { setPaymentProvider } from '../../domain/payments/providers.ts';
import { createWorkspace } from '../../domain/workspaces/create-workspace.ts';
import { DEMO_SLUG, systemContextIn } from '../../domain/workspaces/find-workspaces.ts';
import { dayIn } from '../../platform/calendar.ts';
import { after } from '../../platform/clock.ts';
import { hashPassword, randomToken } from '../../platform/crypto.ts';
import { loadLibrary } from './library.ts';
import { loadSeason, OPEN_FOR } from './season.ts';
import type { Cast } from './story.ts';
import { minibusTour, trek } from './tours.ts';
import { demoTrips } from './trips.ts';

async function hireCast(ctx: Context): Promise<Cast> {
  // Nobody knows their password. With none they would be mailed an invitation.
  const passwordHash = await hashPassword(randomToken(24));
  async function hire(firstName: string, lastName: string, role: string): Promise<Actor> {
    const email = `${firstName.toLowerCase()}@nordurljos.example`;
    const { id } = await enrollUser(
      ctx,
      { email, firstName, lastName, roles: [role] },
      passwordHash,
    );
    return actorOf('user', id, [role]);
  }
  const partner = {
    name: 'Hotel Borealis',
    email: 'desk@borealis.example',
    commissionPercent: '20',
  };
  return {
    agent: await hire('Helga', 'Björnsdóttir', 'AGENT'),
    guide: await hire('Einar', 'Kristjánsson', 'GUIDE'),
    partnerId: (await createPartner(ctx, partner)).id,
  };
}

/** Its catalogue and staff, made some weeks ago. Returns the work that gives it its orders. */
export async function loadDemo(
  opener: ServerContext,
): Promise<(services: Services) => Promise<void>> {
  const now = opener.clock.now();
  const tx = { ...opener, clock: { now: () => after(now, -OPEN_FOR) } };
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
  const today = dayIn(workspace.timeZone, now);
  const cast = await hireCast(ctx);
  const tours = [await minibusTour(ctx, library, cast.guide.id as string), trek(today, library)];
  for (const trip of [...demoTrips(today, library), ...tours]) await createTrip(ctx, trip);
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
  return async (services) => loadSeason(await systemContextIn(services, workspace.id), cast);
}
