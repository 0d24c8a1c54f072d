// Takes the place of the page for changes while the guest of a called-off departure may choose.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { opensChanges, requestChangeLink } from '../../domain/changes/change-link.ts';
import {
  choose,
  guestChoice,
  mayChoose,
  mayTakeCredit,
} from '../../domain/changes/guest-choice.ts';
import { rebookingChoicesOf } from '../../domain/changes/rebook.ts';
import { isWalkIn } from '../../domain/clients/client-input.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { refundDue } from '../../domain/payments/find-payments.ts';
import { hasCode } from '../../platform/errors.ts';
import { day } from '../../platform/input.ts';
import type { ChangeVisit } from './changes-page.ts';
import {
  button,
  changeVisitOf,
  departureForms,
  form,
  linkForm,
  MOST_CHOICES,
  PROBLEMS,
  refusesMove,
} from './changes-page.ts';
import { readForm, seeOther } from './forms.ts';
import type { Markup } from './layout.ts';
import { card, notice } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';
import { orderPage } from './order-frame.ts';

export function awaitsChoice({ order, now }: OrderVisit): boolean {
  return mayChoose(order, now);
}

async function options(visit: ChangeVisit, from?: string): Promise<Markup> {
  const { ctx, says, money, refunds, isOpened } = visit;
  const order = await requireOrder(ctx, visit.order.id);
  const found = await rebookingChoicesOf(ctx, order, { from, limit: MOST_CHOICES });
  const owed = refundDue(order, refunds);
  const option = (choice: string, help: string, label: string): Markup =>
    html`<p>${help}</p>${isOpened && form(visit, { choice }, button(label, 'second'))}`;

  const move = html`<p>${found.length > 0 ? says.rebookHelp : says.noRebooking}</p>
    ${isOpened && departureForms(visit, { choice: 'MOVE' }, found, from)}`;
  const credit = option('CREDIT', says.creditHelp, says.takeCredit(money(owed)));
  const refund =
    owed > 0n
      ? card(says.refundHeading, option('REFUND', says.refundHelp, says.takeRefund(money(owed))))
      : card(says.cancelHeading, option('REFUND', says.nothingPaid, says.cancelHeading));
  return html`${card(says.moveHeading, move)}
    ${(await mayTakeCredit(ctx, order)) && card(says.creditHeading, credit)}${refund}`;
}

export async function showChoice(
  c: HttpContext,
  seen: OrderVisit,
  key = c.req.query('key') ?? '',
  refusal?: keyof typeof PROBLEMS,
): Promise<Response> {
  const visit = changeVisitOf(seen, key, true);
  const { order, says, isOpened } = visit;
  const problem = refusal ?? (key && !isOpened ? 'linkDead' : undefined);
  const wayIn = isWalkIn(order.contact) ? notice('note', says.noAddress) : linkForm(visit);
  const body = html`${problem && notice('bad', says[problem])}
    ${c.req.query('done') === 'link' && notice('good', says.choiceLinkSent)}
    ${!isOpened && wayIn}
    ${await options(visit, day.safeParse(c.req.query('from')).data)}`;
  return orderPage(c, visit, { tab: 'changes', status: problem && PROBLEMS[problem] }, body);
}

/** An answer that comes twice or too late changes nothing, and the overview shows what holds. */
export async function makeChoice(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl } = visit;
  const sent = await readForm(c);
  const [choice, key] = [guestChoice.safeParse(sent.get('choice')).data, sent.get('key') ?? ''];
  try {
    if (sent.get('change') === 'link' && !isWalkIn(order.contact)) {
      await requestChangeLink(ctx, order);
      return seeOther(`${orderUrl}/changes?done=link`);
    }
    if (!opensChanges(ctx, order, key)) return await showChoice(c, visit, key, 'linkDead');
    if (!choice) return await showChoice(c, visit, key, 'notChosen');
    const departureId = sent.get('departureId') ?? undefined;
    await choose(ctx, { orderId: order.id, choice, departureId });
  } catch (error) {
    if (hasCode(error, 'RATE_LIMITED')) return showChoice(c, visit, key, 'tooManyLinks');
    if (refusesMove(error) || hasCode(error, 'PROMO_CODE_USED_UP'))
      return showChoice(c, visit, key, 'notChosen');
    if (!hasCode(error, 'INVALID_STATUS')) throw error;
  }
  return seeOther(orderUrl);
}
