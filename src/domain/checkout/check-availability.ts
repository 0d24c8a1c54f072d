// A quote is a sale that is planned and checked, and not written.

import type { z } from 'zod';
import type { WaypostError } from '../../platform/errors.ts';
import { hasCode } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { fractionOf } from '../../platform/money.ts';
import { demandVisible, sellsAsStaff } from '../catalog/visibility.ts';
import type { Context } from '../context/context.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import type { Quote } from '../pricing/price.ts';
import type { Selection } from '../pricing/selection.ts';
import { selectionInput } from '../pricing/selection.ts';
import { findBrokenRules } from './check-rules.ts';
import { planSale } from './plan-sale.ts';
import { readSale } from './read-sale.ts';
import type { SalesChannel } from './sales-channel.ts';

export interface Availability {
  /** Why the selection cannot be ordered now, if it cannot. */
  obstacle: WaypostError | null;
  /** Null where a promo code or a pass is the obstacle. */
  quote: (Quote & { totalPerParticipant: bigint }) | null;
}

const OBSTACLES = [
  'SOLD_OUT',
  'SEAT_TAKEN',
  'BOOKING_CLOSED',
  'PROMO_CODE_INVALID',
  'PROMO_CODE_USED_UP',
  'PASS_INVALID',
] as const;

/** Nobody has said yet who buys, or who travels. */
export const QUOTE: SalesChannel = { waives: ['REQUIRED_DETAILS', 'PICKUP_CHOSEN'] };

export function requestToQuote(selection: Selection, passId?: string): OrderRequest {
  const client = { firstName: '', lastName: '', email: '' };
  return { selection, passId, client, paymentIntention: 'PAY_IN_FULL', failOnSeatTaken: true };
}

/** What a customer can run into is an answer. What only a faulty program would send is an error. */
export async function checkAvailability(
  ctx: Context,
  input: z.input<typeof selectionInput>,
  passId?: string | null,
): Promise<Availability> {
  const request = requestToQuote(parse(selectionInput, input, 'selection'), passId ?? undefined);
  await demandVisible(ctx, request.selection);
  const channel = { ...QUOTE, byStaff: sellsAsStaff(ctx) };
  try {
    const plan = planSale(ctx, await readSale(ctx, request, channel));
    const errors = (await findBrokenRules(ctx, plan, channel)).map(({ error }) => error);
    const fault = errors.find(({ code }) => code === 'INVALID_INPUT' || code === 'PASS_INVALID');
    if (fault) throw fault;
    const totalPerParticipant = fractionOf(plan.quote.total, 1, plan.participants.length);
    return { obstacle: errors[0] ?? null, quote: { ...plan.quote, totalPerParticipant } };
  } catch (error) {
    if (hasCode(error, ...OBSTACLES)) return { obstacle: error, quote: null };
    throw error;
  }
}
