// Stories beside the demo's daily round: a departure lost to the weather, and a trek in instalments.

import { agreementOn } from '../../domain/catalog/agreements.ts';
import type { DepartureView } from '../../domain/catalog/find-departures.ts';
import { chooseForGuest } from '../../domain/changes/guest-choice.ts';
import { cancelDeparture } from '../../domain/changes/whole-departure.ts';
import { ANONYMOUS, SYSTEM } from '../../domain/context/actor.ts';
import type { Context } from '../../domain/context/context.ts';
import { sell } from '../../domain/desk/sell.ts';
import { participantsOf } from '../../domain/orders/find-orders.ts';
import { signWaiver } from '../../domain/orders/waivers.ts';
import { after, DAY, HOUR } from '../../platform/clock.ts';
import type { Order } from '../../platform/database/client.ts';
import { type Dice, partyOf } from './guests.ts';
import { payOnline, type Step, selectionFor } from './story.ts';

/** Two parties have booked. One then takes credit, and the other its money. */
export function stormOn(dice: Dice, departure: DepartureView): Step[] {
  const { id, startsAt } = departure;
  const orders: Order[] = [];
  const bookings = [9, 4].map((days): Step => {
    const party = partyOf(dice, 4);
    const input = { ...party, selection: selectionFor(dice, departure, party) };
    async function run(ctx: Context): Promise<void> {
      orders.unshift(await sell(ctx, input));
      await payOnline(ctx, orders[0] as Order);
    }
    return { at: after(startsAt, -days * DAY), by: ANONYMOUS, run };
  });
  async function callOff(ctx: Context): Promise<void> {
    const chooseUntil = after(startsAt, 3 * DAY).toISOString();
    await cancelDeparture(ctx, id, { reason: 'A storm is coming.', chooseUntil });
    for (const [at, { id: orderId }] of orders.entries())
      await chooseForGuest(ctx, { orderId, choice: at === 0 ? 'CREDIT' : 'REFUND' });
  }
  return [...bookings, { at: after(startsAt, -5 * HOUR), by: SYSTEM, run: callOff }];
}

/** Each party has paid its deposit. Some have not yet answered or signed. */
export function trekkersOn(dice: Dice, departure: DepartureView, now: Date): Step[] {
  const { trip } = departure;
  return [26, 12, 3].map((daysAgo): Step => {
    const party = partyOf(dice, 2);
    const isReady = daysAgo > 5;
    const inputFields = isReady
      ? [{ id: 'diet', value: dice.pick(['Everything', 'Vegetarian']) }]
      : [];
    const items = trip.products.map(({ id, maxQuantity }) => ({
      productId: id,
      quantity: maxQuantity ? dice.roll(1, 3) : undefined,
    }));
    async function run(ctx: Context): Promise<void> {
      const order = await sell(ctx, {
        client: party.client,
        participants: party.participants.map((it) => ({ ...it, inputFields })),
        selection: { ...selectionFor(dice, departure, party), items },
        paymentIntention: 'PAY_DEPOSIT',
        acceptedTermsVersion: agreementOn(ctx, trip, 'termsAndConditions')?.version,
      });
      await payOnline(ctx, order);
      const version = agreementOn(ctx, trip, 'waiver')?.version ?? '';
      for (const { id, name } of isReady ? await participantsOf(ctx, order.id) : [])
        await signWaiver(
          { ...ctx, actor: SYSTEM },
          { participantId: id, version, signedBy: name ?? '' },
        );
    }
    return { at: after(now, -daysAgo * DAY), by: ANONYMOUS, run };
  });
}
