// Anyone with the order's address reads the terms. Only the mailed key brings the buttons.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import type { DepartureView } from '../../domain/catalog/find-departures.ts';
import { cancelByPolicy } from '../../domain/changes/cancel.ts';
import { opensChanges, requestChangeLink } from '../../domain/changes/change-link.ts';
import { rescheduleByPolicy, rescheduleChoicesOf } from '../../domain/changes/move-order.ts';
import { breaksRule } from '../../domain/checkout/rules/table.ts';
import { isWalkIn } from '../../domain/clients/client-input.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { cancellationPolicyOf, reschedulePolicyOf } from '../../domain/orders/policies.ts';
import { timelineOf } from '../../domain/orders/timeline.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { hasCode } from '../../platform/errors.ts';
import { day } from '../../platform/input.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDeparture, writeMoment } from '../../platform/languages/write.ts';
import { field, hiddenFields, readForm, seeOther } from './forms.ts';
import { card, factRows, type Markup, notice } from './layout.ts';
import { type OrderVisit, orderPage, visitOrder } from './order-frame.ts';

export const MOST_CHOICES = 100;

export const PROBLEMS = {
  linkDead: 403,
  refundChanged: 409,
  notMoved: 409,
  notChosen: 409,
  tooManyLinks: 429,
} as const;

export interface ChangeVisit extends OrderVisit {
  says: Words<'changes'>;
  key: string;
  isOpened: boolean;
  time(instant: Date): string;
  deadline(instant: Date): string;
}

/** A partner answers to its guests, and so changes its bookings itself. No key can reach a walk-in. */
export function allowsChanges({ ctx, order, isExpired }: OrderVisit): boolean {
  const now = ctx.clock.now();
  const terms = [cancellationPolicyOf(order, now), reschedulePolicyOf(order, now)];
  return (
    !order.partnerId &&
    !isWalkIn(order.contact) &&
    !isExpired &&
    terms.some(({ obstacle }) => !obstacle)
  );
}

export function form(
  { orderUrl, key }: ChangeVisit,
  values: Record<string, string>,
  body: Markup,
): Markup {
  return html`<form method="post" action="${orderUrl}/changes">
    ${hiddenFields({ key, ...values })}${body}</form>`;
}

export const button = (label: string, kind = ''): Markup =>
  html`<div class="actions"><button class="${kind}">${label}</button></div>`;

function cancelling(visit: ChangeVisit): Markup {
  const { ctx, order, words, says, money, deadline } = visit;
  const { obstacle, fee, refund, until } = cancellationPolicyOf(order, ctx.clock.now());
  if (obstacle) return html`<p>${says.obstacles[obstacle]}</p>`;
  const sums = facts([
    [words.paid, money(order.paid)],
    [words.cancellationFee, money(fee)],
  ]);
  sums.push({ label: says.youGetBack, value: money(refund), isTotal: true });
  const agree = button(refund > 0n ? says.cancel(money(refund)) : says.cancelForNothing, 'grave');
  return html`${factRows(sums, 'prices')}
    <p><small>${until && says.holdsUntil(deadline(until))} ${says.cancelHelp}</small></p>
    ${visit.isOpened && form(visit, { change: 'cancel', refund: String(refund) }, agree)}`;
}

/** The form to pick one of them, and where there may be more, the one to look further. */
export function departureForms(
  visit: ChangeVisit,
  values: Record<string, string>,
  found: readonly DepartureView[],
  from?: string,
): Markup {
  const { orderUrl, key, says, time } = visit;
  const choices = found.map(({ id, startsAt }): [string, string] => [id, time(startsAt)]);
  const choose = html`${field({ name: 'departureId', label: says.newDeparture, choices })}
    ${button(says.move)}`;
  const later = html`<form action="${orderUrl}/changes">${hiddenFields({ key })}
    ${field({ name: 'from', label: says.fromDay, type: 'date', value: from })}
    ${button(says.show, 'second')}</form>`;
  return html`${found.length > 0 && form(visit, values, choose)}
    ${(from || found.length === MOST_CHOICES) && later}`;
}

export function changeVisitOf(seen: OrderVisit, key: string, isAllowed: boolean): ChangeVisit {
  const { ctx, order, words } = seen;
  const hasKey = opensChanges(ctx, order, key);
  return {
    ...seen,
    says: wordsOf(ctx, 'changes'),
    deadline: (instant) => writeMoment(words, instant, order.timeZone),
    time: (instant) => writeDeparture(words, instant, order.timeZone),
    key: hasKey ? key : '',
    isOpened: isAllowed && hasKey,
  };
}

export function linkForm(visit: ChangeVisit): Markup {
  const { says } = visit;
  return form(visit, { change: 'link' }, html`<p>${says.linkHelp}</p>${button(says.sendLink)}`);
}

async function moving(visit: ChangeVisit, from?: string): Promise<Markup> {
  const { ctx, order, says, deadline } = visit;
  const { obstacle, until } = reschedulePolicyOf(order, ctx.clock.now());
  if (obstacle) return html`<p>${says.obstacles[obstacle]}</p>`;
  const found = await rescheduleChoicesOf(ctx, await requireOrder(ctx, order.id), {
    from,
    limit: MOST_CHOICES,
  });
  return html`<p>${found.length > 0 ? says.moveHelp : says.noChoices}
      <small>${until && says.holdsUntil(deadline(until))}</small></p>
    ${visit.isOpened && departureForms(visit, { change: 'move' }, found, from)}`;
}

async function news(c: HttpContext, visit: ChangeVisit): Promise<Markup | false> {
  const { ctx, says, order, time } = visit;
  const done = c.req.query('done');
  if (done === 'link') return notice('good', says.linkSent);
  if (order.mayDecline && allowsChanges(visit)) return notice('note', says.mayDecline);
  const hasMoved =
    done === 'move' &&
    (await timelineOf(ctx, order.id)).some((it) => it.name === 'ORDER_RESCHEDULED');
  const start = hasMoved && order.startsAt;
  return start ? notice('good', says.moved(time(start))) : false;
}

export async function showChanges(
  c: HttpContext,
  seen: OrderVisit,
  key = c.req.query('key') ?? '',
  refusal?: keyof typeof PROBLEMS,
): Promise<Response> {
  const isAllowed = allowsChanges(seen);
  const visit = changeVisitOf(seen, key, isAllowed);
  const { order, says, isOpened } = visit;
  const problem = refusal ?? (key && !visit.key ? 'linkDead' : undefined);
  const elsewhere = order.partnerId ? says.resold : isWalkIn(order.contact) && says.noAddress;
  const body = elsewhere
    ? notice('note', elsewhere)
    : html`${problem ? notice('bad', says[problem]) : await news(c, visit)}
      ${card(says.moveHeading, await moving(visit, day.safeParse(c.req.query('from')).data))}
      ${card(says.cancelHeading, cancelling(visit))}
      ${isAllowed && !isOpened && linkForm(visit)}`;
  return orderPage(c, visit, { tab: 'changes', status: problem && PROBLEMS[problem] }, body);
}

export function refusesMove(error: unknown): boolean {
  return (
    breaksRule(error) || hasCode(error, 'SOLD_OUT', 'SEAT_TAKEN', 'NOT_FOUND', 'INVALID_INPUT')
  );
}

export async function makeChange(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl } = visit;
  const sent = await readForm(c);
  const [change, key, refund] = [sent.get('change'), sent.get('key') ?? '', sent.get('refund')];
  const here = `${orderUrl}/changes`;
  const refuse = async (problem: keyof typeof PROBLEMS): Promise<Response> =>
    showChanges(c, (await visitOrder(ctx, order.publicToken)) ?? visit, key, problem);
  if (!allowsChanges(visit) || !change) return seeOther(here);
  if (change !== 'link' && !opensChanges(ctx, order, key)) return refuse('linkDead');
  try {
    if (change === 'cancel') {
      if (!refund || !/^\d{1,20}$/.test(refund)) return await refuse('refundChanged');
      await cancelByPolicy(ctx, order.id, { seenRefund: BigInt(refund) });
      return seeOther(orderUrl);
    }
    if (change === 'move') await rescheduleByPolicy(ctx, order.id, sent.get('departureId') ?? '');
    else await requestChangeLink(ctx, order);
    return seeOther(`${here}?${new URLSearchParams({ done: change, key })}`);
  } catch (error) {
    if (hasCode(error, 'RATE_LIMITED')) return refuse('tooManyLinks');
    if (hasCode(error, 'PRICE_CHANGED', 'NOT_ALLOWED_BY_POLICY', 'INVALID_STATUS'))
      return refuse(change === 'cancel' ? 'refundChanged' : 'notMoved');
    if (refusesMove(error)) return refuse('notMoved');
    throw error;
  }
}
