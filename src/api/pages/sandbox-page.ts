// The sandbox provider's pay page. It takes no card, and moves no money.
import { Hono } from 'hono';
import { html } from 'hono/html';
import type { Services } from '../../domain/context/context.ts';
import { isSandboxVisit, payInSandbox, visitAttempt } from '../../domain/payments/callbacks.ts';
import { wordsOf, writeMoney } from '../../messaging/templates/words.ts';
import { readBody } from '../http/body.ts';
import { missingPage, page } from './layout.ts';

export function sandboxRoutes(services: Services): Hono {
  return new Hono().on(['GET', 'POST'], '/:reference', async (c) => {
    const visit = await visitAttempt(services, c.req.param('reference'));
    if (!visit || !isSandboxVisit(visit)) return missingPage(c);
    const { ctx, attempt, order } = visit;
    if (c.req.method === 'POST') {
      const form = new URLSearchParams(String(await readBody(c.req.raw, 1)));
      await payInSandbox(visit, form.get('outcome') !== 'decline');
      return c.redirect(`../return/${attempt.reference}`, 303);
    }
    const amount = writeMoney(wordsOf(ctx.workspace), attempt.amount, attempt.currency);
    return page(
      c,
      { title: `Sandbox payment for ${order.code}`, site: ctx.workspace.name },
      html`<form method="post">
        <button name="outcome" value="approve">Pay ${amount}</button>
        <button name="outcome" value="decline">Decline</button>
      </form>`,
    );
  });
}
