// Steps by which a buyer says anew who travels with what, and pays for what they give up.

import { isDeepStrictEqual } from 'node:util';
import type { Participant } from '../../platform/database/client.ts';
import { byId } from '../../platform/lists.ts';
import { greatest } from '../../platform/money.ts';
import { paxTypeNamed } from '../catalog/pax-types.ts';
import { withTotals } from '../checkout/plan-totals.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import { newParticipant } from '../orders/participants.ts';
import { cancellationPolicyOf, demandAllowed } from '../orders/policies.ts';
import type { OrderEvent } from '../orders/settle-order.ts';
import type { OrderRows } from '../orders/write-order.ts';
import type { Step } from './change-order.ts';
import { demandTrip } from './change-order.ts';
import { withFee } from './line-steps.ts';
import { withTravellers } from './party-steps.ts';

export interface NewParty {
  /** One with a known id stays, and keeps their ticket and their details. */
  members: (Partial<Participant> & Pick<Participant, 'id' | 'type'>)[];
  /** Who is on each line, by its id. A line with nobody goes. */
  lines: ReadonlyMap<string, string[]>;
  /** Of the lines whose quantity changes, by id. */
  quantities: ReadonlyMap<string, number>;
  /** Where the party stands in the caller's input, and the details of each member. */
  field: string;
  fieldOf(index: number): string;
}

const updated = (change: string, data: OrderEvent[1]): OrderEvent => [
  'ORDER_UPDATED',
  { change, ...data },
];

function partyEvents(before: Participant[], after: Participant[]): OrderEvent[] {
  const [old, next] = [byId(before), byId(after)];
  const left = before.filter(({ id }) => !next.has(id));
  return [
    ...after.flatMap(({ id: participantId, type }) => {
      const from = old.get(participantId)?.type;
      if (!from) return [updated('participant.added', { participantId })];
      return from === type ? [] : [updated('participant.retyped', { participantId, from, type })];
    }),
    ...left.map(({ id }) => updated('participant.removed', { participantId: id })),
  ];
}

/** All at once, so that only the party as it ends up needs a price, at the rates of its order. */
export function replacingParty({ members, lines, quantities, field, fieldOf }: NewParty): Step {
  return (_, plan) => {
    demandTrip(plan, field);
    const known = byId(plan.participants);
    const participants = members.map((member, at) => {
      const old = known.get(member.id);
      if (old?.type !== member.type) paxTypeNamed(plan.paxTypes, member.type, field);
      return old ? { ...old, type: member.type } : newParticipant(plan.order.id, at, member);
    });
    const names = Object.fromEntries(members.map(({ id }, at) => [id, fieldOf(at)]));
    const fields = { ...plan.fields, party: field, lines: field, participants: names };
    const changed = { ...plan, participants, fields };
    const events = partyEvents(plan.participants, participants);
    const next = byId(participants);
    const bookings = plan.bookings.flatMap((booking) => {
      const { id: bookingId, productName, participantIds } = booking;
      const ids = lines.get(bookingId) ?? [];
      const quantity = quantities.get(bookingId) ?? booking.quantity;
      const isSame = isDeepStrictEqual(ids, participantIds) && quantity === booking.quantity;
      if (isSame && ids.every((it) => known.get(it)?.type === next.get(it)?.type)) return booking;
      const change = ids.length > 0 ? 'booking.changed' : 'booking.removed';
      if (booking.isExtra && !isSame) events.push(updated(change, { bookingId, productName }));
      return ids.length > 0 ? withTravellers(changed, { ...booking, quantity }, ids, field) : [];
    });
    return { plan: withTotals({ ...changed, bookings }), events };
  };
}

function givesUp(before: OrderSnapshot, { order, bookings }: OrderRows): boolean {
  const lines = byId(bookings);
  return (
    order.total < before.total ||
    before.bookings.some(({ id, quantity }) => (quantity ?? 0) > (lines.get(id)?.quantity ?? 0)) ||
    before.bookings.some(({ id, participantIds }) =>
      participantIds.some((it) => !lines.get(id)?.participantIds.includes(it)),
    )
  );
}

/**
 * What earlier steps took off is cancelled on the order's terms. So cancelling it bit by bit costs
 * what cancelling it at once would.
 */
export function keepingFeeByPolicy(before: OrderSnapshot): Step {
  return (ctx, plan) => {
    if (!givesUp(before, plan)) return { plan, events: [] };
    const now = ctx.clock.now();
    const whole = cancellationPolicyOf(before, now);
    demandAllowed(whole);
    const { order, bookings, participants } = plan;
    const rest = { ...order, contact: before.contact, bookings, participants };
    const fee = greatest(whole.fee - cancellationPolicyOf(rest, now).fee, 0n);
    return { plan: withFee(ctx, before.bookings, plan, fee), events: [] };
  };
}
