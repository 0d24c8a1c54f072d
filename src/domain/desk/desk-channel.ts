// Turns a sale at the desk into the request and the channel that every sale is made of.
import { newId } from '../../platform/crypto.ts';
import type { Partner } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { listRecords, requireRecord } from '../catalog/records.ts';
import { type CheckoutRequest, channelFor } from '../checkout/check-out.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { type Contact, WALK_IN_DOMAIN } from '../clients/client-input.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { idempotencyOf } from '../orders/idempotency.ts';
import { allowedTripsOf, contactOfPartner, partnerById } from '../partners/partners.ts';
import type { SaleInput } from './sale-input.ts';

export interface DeskSale {
  request: CheckoutRequest;
  channel: SalesChannel;
}

const hasTrip = (partner: Partner, tripId: string): boolean =>
  allowedTripsOf(partner)?.includes(tripId) ?? true;

/** Those on whose account staff can sell this trip. */
export async function deskPartners(ctx: Context, tripId: string): Promise<Partner[]> {
  const trip = await requireRecord(ctx, 'trip', tripId, 'tripId');
  return (await listRecords(ctx, 'partner')).filter((it) => hasTrip(it, trip.id));
}

async function partnerFor(ctx: Context, partnerId: string, input: SaleInput): Promise<Partner> {
  const partner = await partnerById(ctx, partnerId);
  if (!partner || partner.archivedAt) throw notFound('partnerId', 'partner');
  if (!hasTrip(partner, input.selection.tripId))
    throw invalid('partnerId', 'is a partner that may not sell this trip.');
  const retail = {
    'selection.promoCode': input.selection.promoCode,
    passId: input.passId,
    giftCertificateCode: input.giftCertificateCode,
    marketingConsent: input.marketingConsent,
  };
  const [field] = Object.entries(retail).find(([, value]) => value) ?? [];
  if (field) throw invalid(field, 'must be left out of a sale for a partner.');
  if (input.status === 'PENDING') throw invalid('status', 'cannot be PENDING on account.');
  if (!input.participants?.[0]?.name)
    throw invalid('participants[0].name', "is required: it names the partner's guest.");
  return partner;
}

function buyerOf({ client, walkIn }: SaleInput, partner?: Partner): Contact {
  const [buyer, second] = [
    client,
    walkIn && { ...walkIn, email: newId() + WALK_IN_DOMAIN },
    partner && contactOfPartner(partner),
  ].filter((it) => it !== undefined);
  if (!buyer) throw invalid('client', 'is required.');
  if (second) throw invalid('client', 'or walkIn or partnerId names the buyer. Give only one.');
  return buyer;
}

export async function deskSaleOf(ctx: Context, input: SaleInput): Promise<DeskSale> {
  const { walkIn, partnerId, payment, ...order } = input;
  if (walkIn || partnerId || payment) demand(ctx, 'manageOrders');
  if (payment) demand(ctx, 'managePayments');
  if (payment && order.status && order.status !== 'CONFIRMED')
    throw invalid('status', 'must be CONFIRMED or left out, as a payment confirms the order.');
  const partner = partnerId ? await partnerFor(ctx, partnerId, input) : undefined;
  const status = order.status ?? (payment || partner ? 'CONFIRMED' : undefined);
  const request = { ...order, status, client: buyerOf(input, partner) };
  const channel = {
    ...(await channelFor(ctx, request)),
    // A repeat is known by what was sent, and not by the address that a walk-in was given.
    columns: { partnerId: partner?.id ?? null, ...idempotencyOf(ctx, input) },
  };
  return { request, channel };
}
