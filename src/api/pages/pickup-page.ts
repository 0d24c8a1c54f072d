// Where a guest chooses or changes a pick-up. It takes no mailed key: the change can be undone, and
// the buyer is told of it.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { lacksPickup, pickupOf, timeOfPickup } from '../../domain/catalog/pickups/stops.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import { tripById } from '../../domain/catalog/trip-view.ts';
import type { PickupChoice } from '../../domain/changes/choose-pickup.ts';
import { choosePickup, pickupChoicesOf } from '../../domain/changes/choose-pickup.ts';
import { breaksRule } from '../../domain/checkout/rules/table.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { isOnAccount } from '../../domain/orders/status.ts';
import { meetingRows } from '../../messaging/templates/meeting-facts.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { hasCode } from '../../platform/errors.ts';
import { decimal } from '../../platform/input.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeMoment, writeTime } from '../../platform/languages/write.ts';
import { magnitude, toMajor } from '../../platform/money.ts';
import { field, readForm, seeOther } from './forms.ts';
import type { Markup } from './layout.ts';
import { card, factList, notice } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';
import { orderPage, visitOrder } from './order-frame.ts';

const NONE = 'none';

/** A reseller changes its bookings itself. */
function isOpen({ order, isExpired }: OrderVisit): boolean {
  return !isExpired && !isOnAccount(order) && ['PENDING', 'CONFIRMED'].includes(order.status);
}

async function choicesOf(visit: OrderVisit): ReturnType<typeof pickupChoicesOf> {
  const { ctx, order } = visit;
  const trip = isOpen(visit) && order.tripId ? await tripById(ctx, order.tripId) : null;
  if (!trip?.stops.length && !(trip && pickupOf(order))) return { choices: [] };
  return pickupChoicesOf(ctx, await requireOrder(ctx, order.id));
}

/** For the overview. Nothing where there is nothing to choose. */
export async function pickupLink(visit: OrderVisit): Promise<Markup | false> {
  const { ctx, order, orderUrl, words } = visit;
  const says = wordsOf(ctx, 'changes');
  const isOffered = (await choicesOf(visit)).choices.length > 0;
  const link = html`<a href="${orderUrl}/pickup">${pickupOf(order) ? says.changePickup : words.viewPickup}</a>`;
  if (lacksPickup(order) && isOpen(visit))
    return notice('note', html`${words.pickupMissing} ${isOffered ? link : says.pickupClosed}`);
  return isOffered && html`<p class="files">${link}</p>`;
}

/** Its value holds the total that the guest saw, so that no other is ever agreed to. */
function optionOf(
  { ctx, order, words, money }: OrderVisit,
  says: Words<'changes'>,
  { stop, total }: PickupChoice,
): [string, string] {
  const difference = total - order.total;
  const price =
    difference === 0n ? '' : ` (${difference > 0n ? '+' : '−'}${money(magnitude(difference))})`;
  const time = stop && writeTime(words, timeOfPickup(stop, order.startsAt as Date), order.timeZone);
  const label = stop
    ? `${time} ${textOf(ctx, stop, 'name')}${price}, ${stop.address}`
    : says.noPickup + price;
  return [`${stop?.id ?? NONE} ${toMajor(total, order.currency)}`, label];
}

export async function showPickup(
  c: HttpContext,
  visit: OrderVisit,
  isRefused = false,
): Promise<Response> {
  const { ctx, order, orderUrl, words } = visit;
  const says = wordsOf(ctx, 'changes');
  const { choices, until } = await choicesOf(visit);
  const deadline =
    until && until > ctx.clock.now() && says.pickupUntil(writeMoment(words, until, order.timeZone));
  const form = html`<form method="post" action="${orderUrl}/pickup">
    ${field({ name: 'pickup', label: says.newPickup, choices: choices.map((it) => optionOf(visit, says, it)) })}
    <p><small>${says.pickupHelp} ${deadline}</small></p>
    <div class="actions"><button>${says.savePickup}</button></div></form>`;
  const closed = html`<p>${isOnAccount(order) ? says.resold : says.pickupClosed}</p>`;
  const present = facts(meetingRows(words, order));
  const body = html`${isRefused && notice('bad', says.pickupNotSaved)}
    ${present.length > 0 && factList(present)}
    ${card(pickupOf(order) ? says.changePickup : words.viewPickup, choices.length > 0 ? form : closed)}`;
  return orderPage(c, visit, { tab: 'pickup', status: isRefused ? 409 : 200 }, body);
}

/** It ends on the overview, which shows the place, the time and what is left to pay. */
export async function savePickup(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl } = visit;
  const [placeId, seen] = ((await readForm(c)).get('pickup') ?? '').split(' ');
  const expectedTotal = decimal.safeParse(seen).data;
  if (!isOpen(visit) || !expectedTotal) return showPickup(c, visit, true);
  try {
    await choosePickup(ctx, order.id, placeId === NONE ? undefined : placeId, { expectedTotal });
    return seeOther(orderUrl);
  } catch (error) {
    if (
      !breaksRule(error) &&
      !hasCode(error, 'PRICE_CHANGED', 'INVALID_STATUS', 'NOT_FOUND', 'INVALID_INPUT')
    )
      throw error;
    return showPickup(c, (await visitOrder(ctx, order.publicToken)) ?? visit, true);
  }
}
