// What the forms of the payments page do. If nothing is left to pay, that page says why.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { limitGuessing } from '../../domain/accounts/rate-limit.ts';
import {
  giftCertificateNamed,
  redeemGiftCertificate,
  redemption,
} from '../../domain/payments/gift-certificates.ts';
import { paymentLinkFor, refusalIn } from '../../domain/payments/payment-links.ts';
import type { GiftCertificate, PaymentAttempt } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { writeDay } from '../../platform/languages/write.ts';
import { visitorOf } from '../http/request-context.ts';
import { incomingOf } from '../http/trace.ts';
import { hiddenFields, readForm, seeOther } from './forms.ts';
import { card, type Reply } from './layout.ts';
import { type OrderVisit, orderPage } from './order-frame.ts';
import { ANY_PROVIDER, payable, showPayments } from './payments-page.ts';

/** Some providers must be posted to, and with no script it is the customer who does that. */
function handOver(c: HttpContext, visit: OrderVisit, link: PaymentAttempt): Reply {
  const { orderUrl, words, money } = visit;
  const url = new URL(link.url as string);
  if (!link.formData) return seeOther(url.href);
  const form = html`<p class="sum">${money(link.amount)}</p><small>${words.payHelp}</small>
    <form method="post" action="${url.href}">
      ${hiddenFields(link.formData as Record<string, string>)}
      <div class="actions"><button>${words.continueToPay}</button></div></form>
    <p><a href="${orderUrl}/payments">${words.backToPayments}</a></p>`;
  const formTargets = [url.origin, ANY_PROVIDER];
  return orderPage(c, visit, { tab: 'payments', formTargets }, card(words.pay, form));
}

export async function payOrder(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl, words } = visit;
  const inFull = (await readForm(c)).get('pay') === 'all';
  if (payable(visit, inFull) === 0n) return seeOther(`${orderUrl}/payments`);
  try {
    return await handOver(c, visit, await paymentLinkFor(ctx, order.id, inFull));
  } catch (error) {
    if (hasCode(error, 'INVALID_STATUS')) return seeOther(`${orderUrl}/payments`);
    if (refusalIn(error))
      return showPayments(c, visit, { status: 422, message: words.payByArrangement });
    if (!hasCode(error, 'PROVIDER_UNAVAILABLE')) throw error;
    // Not 502, which a proxy may replace with a page of its own.
    return showPayments(c, visit, { status: 503, message: words.providerDown });
  }
}

async function giftNamed(
  { ctx, order }: OrderVisit,
  code: string,
): Promise<GiftCertificate | null> {
  const isCode = redemption.shape.code.safeParse(code).success;
  return isCode ? giftCertificateNamed(ctx, code, order.sandbox) : null;
}

async function whyRefused(visit: OrderVisit, code: string): Promise<string> {
  const { order, words } = visit;
  const gift = await giftNamed(visit, code);
  if (!gift) return words.giftUnknown;
  if (gift.expiresOn && gift.expiresOn < visit.today)
    return words.giftExpired(writeDay(words, gift.expiresOn));
  if (gift.currency !== order.currency) return words.giftCurrency(gift.currency);
  return gift.balance === 0n ? words.giftUsedUp : words.giftRefused;
}

export async function redeemGift(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl, words } = visit;
  const code = (await readForm(c)).get('code')?.trim() ?? '';
  if (payable(visit, true) === 0n) return seeOther(`${orderUrl}/payments`);
  try {
    await limitGuessing(visitorOf(ctx, incomingOf(c)), () => giftNamed(visit, code));
    await redeemGiftCertificate(ctx, { orderId: order.id, code });
    return seeOther(`${orderUrl}/payments?done=gift`);
  } catch (error) {
    if (hasCode(error, 'RATE_LIMITED'))
      return showPayments(c, visit, {
        status: 429,
        gift: { value: code, error: words.giftTooMany },
      });
    if (!hasCode(error, 'GIFT_CERTIFICATE_INVALID', 'INVALID_INPUT', 'INVALID_STATUS')) throw error;
    if (error.details.field !== 'code') return seeOther(`${orderUrl}/payments`);
    const gift = { value: code, error: await whyRefused(visit, code) };
    return showPayments(c, visit, { status: 422, gift });
  }
}
