import { after, MINUTE } from '../../platform/clock.ts';
import { newId, newPublicToken } from '../../platform/crypto.ts';
import type { Order, OrderOrigin, OrderStatus } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { idempotencyOf } from './idempotency.ts';
import { newOrderCode } from './order-code.ts';
import type { OrderRequest } from './order-input.ts';
import { contactOf } from './order-snapshot.ts';

export type Buyer = Pick<
  OrderRequest,
  | 'client'
  | 'language'
  | 'status'
  | 'groupId'
  | 'customerReference'
  | 'externalReferences'
  | 'idempotencyKey'
>;

/** Who a quotation, an enrollment or an earlier order was for. */
export function sameBuyerAs(earlier: Pick<Order, 'contact' | 'language'>): Buyer {
  return { client: contactOf(earlier), language: earlier.language ?? undefined };
}

function originOf({ actor }: Context): OrderOrigin {
  if (actor.permissions.includes('manageOrders')) return 'STAFF';
  return actor.kind === 'apiKey' ? 'WORKSPACE_API' : 'STOREFRONT';
}

export function holdEnd({ clock, workspace }: Context): Date {
  return after(clock.now(), workspace.holdMinutes * MINUTE);
}

/** With no provider to pay through, or nothing to pay, an order is confirmed at once. */
export function opening(
  ctx: Context,
  total: bigint,
  wanted?: OrderStatus,
): Pick<Order, 'status' | 'expiresAt' | 'fullyPaidAt'> {
  const status = wanted ?? (ctx.workspace.paymentProvider && total > 0n ? 'PENDING' : 'CONFIRMED');
  return {
    status,
    expiresAt: status === 'PENDING' ? holdEnd(ctx) : null,
    fullyPaidAt: total === 0n && status !== 'DRAFT' ? ctx.clock.now() : null,
  };
}

/** A new order's row, as far as it does not depend on a trip. */
export function newOrder(
  ctx: Context,
  buyer: Buyer,
  { total, currency }: Pick<Order, 'total' | 'currency'>,
): Order {
  const { actor, workspace } = ctx;
  return {
    id: newId(),
    workspaceId: workspace.id,
    sandbox: actor.sandbox,
    code: newOrderCode(),
    publicToken: newPublicToken(),
    origin: originOf(ctx),
    apiKeyId: actor.kind === 'apiKey' ? actor.id : null,
    userId: actor.kind === 'user' && originOf(ctx) !== 'STAFF' ? actor.id : null,
    clientId: newId(),
    contact: buyer.client,
    language: buyer.language ?? null,
    groupId: buyer.groupId ?? null,
    customerReference: buyer.customerReference ?? null,
    externalReferences: buyer.externalReferences ?? [],
    termsVersion: null,
    termsAcceptedBy: null,
    termsAcceptedAt: null,
    tripId: null,
    tripName: null,
    brand: null,
    meetingPoint: null,
    pickup: {},
    needsPickup: false,
    departureId: null,
    timeZone: workspace.timeZone,
    startsAt: null,
    endsAt: null,
    startingOn: null,
    endingOn: null,
    duration: null,
    currency,
    discount: 0n,
    tax: 0n,
    total,
    adjustments: [],
    paid: 0n,
    refunded: 0n,
    underWay: 0n,
    paymentIntention: 'PAY_IN_FULL',
    depositAmount: null,
    balanceDueOn: null,
    instalments: [],
    promoCodeId: null,
    promoCode: null,
    promoRateOff: null,
    promoAmountOff: null,
    promoFreePlaces: null,
    conflicts: [],
    cancelReason: null,
    expired: false,
    completedAt: null,
    partnerId: actor.partnerId ?? null,
    resale: {},
    cancellationFee: 0n,
    movedFrom: null,
    mayDecline: false,
    chooseUntil: null,
    choice: null,
    creditOrderId: null,
    isPrivate: false,
    awaitsTickets: false,
    ticketsDueAt: null,
    importedAt: null,
    importKey: null,
    idempotencyKey: null,
    inputHash: null,
    createdAt: ctx.clock.now(),
    ...opening(ctx, total, buyer.status),
    ...idempotencyOf(ctx, buyer),
  };
}
