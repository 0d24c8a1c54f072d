// What the pages of an order share: the order, its tabs, and the word on where it stands.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { mayChoose } from '../../domain/changes/guest-choice.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { orderByPublicToken } from '../../domain/orders/find-orders.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { balanceOf, hasExpired } from '../../domain/orders/status.ts';
import { asGuestReads, type Subject, subjectOf } from '../../messaging/subject.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeMoment, writeMoney } from '../../platform/languages/write.ts';
import { ownTargets } from './forms.ts';
import { type Markup, notice, type Page, page, type Reply } from './layout.ts';
import { frameOf, visitorIn } from './visitor.ts';

export interface OrderVisit extends Subject {
  ctx: Context;
  order: OrderSnapshot;
  orderUrl: string;
  words: Words<'pages'>;
  /** Also in the moment between the end of its hold and its being cancelled. */
  isExpired: boolean;
  /** Never broken over two lines. */
  money(minor: bigint): string;
}

export async function visitOrder(
  services: Services,
  token: string,
): Promise<OrderVisit | undefined> {
  const found = await orderByPublicToken(services, token);
  if (!found) return undefined;
  const ctx = await visitorIn(services, found);
  const at = ctx.clock.now();
  const subject = await subjectOf(ctx, { key: '', name: 'PAGE', at, data: {} }, found);
  const words = wordsOf(ctx, 'pages');
  return {
    ...(asGuestReads(subject) as Subject & Pick<OrderVisit, 'order' | 'orderUrl'>),
    ctx,
    words,
    isExpired: hasExpired(found, at),
    money: (minor) => writeMoney(words, minor, found.currency).replace(' ', '\u00a0'),
  };
}

/** What a cancelled order's guest is told, where they are or were left the choice. */
function choiceState({ ctx, order, words, now }: OrderVisit): string | undefined {
  const says = wordsOf(ctx, 'changes');
  if (order.chooseUntil && mayChoose(order, now))
    return says.calledOff(writeMoment(words, order.chooseUntil, order.timeZone));
  return order.choice === 'CREDIT' ? says.credited : undefined;
}

function standing(visit: OrderVisit): Markup {
  const { ctx, order, words, isOffer, isExpired, money, now } = visit;
  const offer = isOffer ? wordsOf(ctx, 'waiting') : undefined;
  const { status, expiresAt, timeZone } = order;
  const heldUntil = order.underWay > 0n ? words.heldForPayment : (offer ?? words).heldUntil;
  const states = {
    DRAFT: words.isDraft,
    PENDING: expiresAt && heldUntil(writeMoment(words, expiresAt, timeZone)),
    CONFIRMED: null,
    COMPLETED: null,
    LOCKED: words.isLocked,
    CANCELLED: choiceState(visit) ?? words.isCancelled,
    REJECTED: words.isRejected,
  };
  const state = isExpired ? (offer?.ranOut ?? words.isExpired) : states[status];
  const isOwed = balanceOf(order) < 0n && !mayChoose(order, now);
  const shown = isExpired ? 'CANCELLED' : status;
  return html`<p><span class="badge ${shown}">${words[shown]}</span></p>
    ${order.sandbox && notice('note', words.rehearsal)}
    ${order.underWay > 0n && notice('good', words.underWay(money(order.underWay)))}
    ${state && notice('note', state)}
    ${order.cancellationFee > 0n && notice('note', words.feeKept(money(order.cancellationFee)))}
    ${isOwed && notice('good', words.refundOwed(money(-balanceOf(order))))}`;
}

const TABS = { overview: '', payments: '/payments', participants: '/participants' };

interface OrderPage extends Pick<Page, 'status' | 'formTargets' | 'part'> {
  tab: keyof typeof TABS | 'changes' | 'pickup';
}

export function orderPage(
  c: HttpContext,
  visit: OrderVisit,
  { tab, part, status, formTargets = [] }: OrderPage,
  body: Markup,
): Reply {
  const { ctx, order, orderUrl, words } = visit;
  const links = (Object.keys(TABS) as (keyof typeof TABS)[])
    .filter((it) => it !== 'participants' || order.participants.length > 0)
    .map((it) => {
      const current = it === tab && html` aria-current="page"`;
      return html`<a href="${orderUrl}${TABS[it]}"${current}>${words[it]}</a>`;
    });
  const frame = {
    ...frameOf(visit),
    title: `${words.booking} ${order.code}`,
    part: part ?? words[tab],
    status,
    formTargets: [...ownTargets(ctx), ...formTargets],
  };
  return page(
    c,
    frame,
    html`${standing(visit)}<nav aria-label="${words.booking}">${links}</nav>${body}`,
  );
}
