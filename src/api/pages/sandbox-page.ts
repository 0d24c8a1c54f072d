// The sandbox provider's pay page. It takes no card, and moves no money.

import type { Hono } from 'hono';
import { html } from 'hono/html';
import type { Services } from '../../domain/context/context.ts';
import {
  isSandboxVisit,
  payInSandbox,
  visitAttempt,
} from '../../domain/incoming-payments/callbacks.ts';
import { translatedOrder } from '../../domain/orders/translated-order.ts';
import { PRICE_FELL } from '../../domain/payments/close-links.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { readingAs } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeMoney } from '../../platform/languages/write.ts';
import { servicesFor } from '../http/trace.ts';
import { ownTargets, readForm, seeOther } from './forms.ts';
import { card, factRows, missingPage, notice, page } from './layout.ts';
import { visitorRoutes } from './visitor.ts';

export function sandboxRoutes(services: Services): Hono {
  return visitorRoutes(services).on(['GET', 'POST'], '/:reference', async (c) => {
    const visit = await visitAttempt(servicesFor(services, c), c.req.param('reference'));
    if (!visit || !isSandboxVisit(visit)) return missingPage(c);
    const { ctx, attempt, order } = visit;
    const back = `../return/${attempt.reference}`;
    if (c.req.method === 'POST') {
      await payInSandbox(visit, (await readForm(c)).get('outcome') !== 'decline');
      return seeOther(back);
    }
    if (attempt.error === PRICE_FELL) return seeOther(back);
    const words = wordsOf(readingAs(ctx, order), 'pages');
    const { tripName } = await translatedOrder(ctx, { ...order, bookings: [] });
    const amount = writeMoney(words, attempt.amount, attempt.currency);
    const about = facts([
      [words.orderCode, order.code],
      [words.trip, tripName],
    ]);
    const form = html`<form method="post" class="actions">
      <button name="outcome" value="approve">${words.sandboxPay(amount)}</button>
      <button name="outcome" value="decline" class="second">${words.sandboxDecline}</button>
    </form>`;
    const payment = html`<p class="sum">${amount}</p>${factRows(about)}
      ${attempt.status === 'PAID' ? notice('good', words.sandboxPaid) : form}`;
    return page(
      c,
      {
        title: words.sandbox,
        site: ctx.workspace.name,
        language: words.language,
        formTargets: ownTargets(services),
      },
      html`${notice('note', words.sandboxHelp)}${card(words.amount, payment)}
        <p><a href="${back}">${words.backToPayments}</a></p>`,
    );
  });
}
