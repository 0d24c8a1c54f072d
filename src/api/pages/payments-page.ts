import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { isInDoubt } from '../../domain/incoming-payments/settle-attempt.ts';
import { balanceOf, isVoid } from '../../domain/orders/status.ts';
import { amountDue, amountOwed, attemptsOf } from '../../domain/payments/find-payments.ts';
import { providerFor } from '../../domain/payments/providers.ts';
import { openSharesOf } from '../../domain/pricing/payment-schedule.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { paymentFacts } from '../../messaging/templates/related-facts.ts';
import { scheduleFacts } from '../../messaging/templates/schedule-facts.ts';
import { writeDay } from '../../platform/languages/write.ts';
import { field } from './forms.ts';
import { card, factRows, type Markup, notice, type Page } from './layout.ts';
import { invoiceItems } from './order-documents.ts';
import { type OrderVisit, orderPage } from './order-frame.ts';

/** A provider picks its pay page's host as it goes, and may send the browser on to a bank. */
export const ANY_PROVIDER = 'https:';

export function payable({ order, isExpired, today }: OrderVisit, inFull: boolean): bigint {
  if (isExpired) return 0n;
  return inFull ? amountOwed(order) : amountDue(order, today);
}

function payForm(visit: OrderVisit): Markup {
  const { ctx, order, orderUrl, words, money } = visit;
  if (!providerFor(ctx, order)) return html`<p>${words.payByArrangement}</p>`;
  const [next, all] = [payable(visit, false), payable(visit, true)];
  const whole = (order.paid > 0n && next === all ? words.payBalance : words.payAll)(money(all));
  const label = openSharesOf(order)[0]?.kind === 'DEPOSIT' ? words.payDeposit : words.payInstalment;
  const share = html`<button name="pay" value="due">${label(money(next))}</button>`;
  return html`<form method="post" action="${orderUrl}/payments">
    <small>${words.payHelp}</small>
    <div class="actions">${next < all && share}
      <button name="pay" value="all" class="${next < all ? 'second' : ''}">${whole}</button>
    </div></form>`;
}

interface Trouble {
  status?: Page['status'];
  message?: string;
  gift?: { value: string; error: string };
}

function giftForm({ orderUrl, words }: OrderVisit, { gift }: Trouble): Markup {
  return html`<form method="post" action="${orderUrl}/payments/gift-certificate">
    ${field({ name: 'code', label: words.giftCode, ...gift })}
    <div class="actions"><button class="second">${words.redeem}</button></div></form>`;
}

async function news(visit: OrderVisit, { message, gift }: Trouble): Promise<Markup | false> {
  const { ctx, order, words } = visit;
  const problem = message ?? gift?.error;
  if (problem) return notice('bad', problem);
  if (payable(visit, true) === 0n) {
    const isPaid = !isVoid(order) && order.paid > 0n && balanceOf(order) === 0n;
    return isPaid && notice('good', words.paidInFull);
  }
  const last = (await attemptsOf(ctx, order.id)).at(-1);
  if (last && isInDoubt(last)) return notice('note', words.paymentInDoubt);
  return last?.status === 'FAILED' && last.url !== null && notice('bad', words.lastPaymentFailed);
}

export async function showPayments(
  c: HttpContext,
  visit: OrderVisit,
  trouble: Trouble = {},
): Promise<Response> {
  const { order, words, money, payments, invoices } = visit;
  const isOwing = payable(visit, true) > 0n;
  const isRedeemed = c.req.query('done') === 'gift' && payments.some((it) => it.giftCertificateId);
  const schedule = scheduleFacts(words, order);
  const { total } = order;
  const balanceDueOn = schedule.length === 0 && order.balanceDueOn;
  const books = [
    ...facts([[words.price, !isVoid(order) && money(total)]]),
    ...paymentFacts(visit),
    ...facts([[words.balanceDueOn, isOwing && balanceDueOn && writeDay(words, balanceDueOn)]]),
  ];
  const body = html`${isRedeemed && notice('good', words.redeemed)}
    ${await news(visit, trouble)}
    ${isOwing && card(words.pay, payForm(visit))}
    ${isOwing && schedule.length > 0 && card(words.schedule, factRows(schedule, 'prices'))}
    ${card(words.paidSoFar, factRows(books, 'prices'))}
    ${isOwing && card(words.giftHeading, giftForm(visit, trouble))}
    ${invoices.length > 0 && card(words.invoices, html`<ul>${invoiceItems(visit)}</ul>`)}`;
  const formTargets = isOwing ? [ANY_PROVIDER] : [];
  return orderPage(c, visit, { tab: 'payments', status: trouble.status, formTargets }, body);
}
