// Where providers call back, and where their customers come back to.
import { Hono } from 'hono';
import type { Services } from '../../domain/context/context.ts';
import { publicUrlOf } from '../../domain/orders/find-orders.ts';
import { checkAttempt, receiveCallback, visitAttempt } from '../../domain/payments/callbacks.ts';
import { hasCode } from '../../platform/errors.ts';
import { readBody } from '../http/body.ts';
import { publicError } from '../http/public-error.ts';
import { missingPage } from '../pages/layout.ts';
import { sandboxRoutes } from '../pages/sandbox-page.ts';
import { sendProblem } from '../rest/problem.ts';

export function paymentRoutes(services: Services): Hono {
  const app = new Hono();

  app.post('/callback/:workspaceId/:provider', async (c) => {
    try {
      const request = { headers: c.req.raw.headers, body: await readBody(c.req.raw, 1) };
      return c.text((await receiveCallback(services, c.req.param(), request)) ?? 'OK');
    } catch (error) {
      return sendProblem(c, publicError(error, services.log));
    }
  });

  // Coming back proves nothing. It is only a good moment to ask the provider.
  app.on(['GET', 'POST'], '/return/:reference', async (c) => {
    const visit = await visitAttempt(services, c.req.param('reference'));
    if (!visit) return missingPage(c);
    await checkAttempt(visit.ctx, visit.attempt).catch((error) => {
      if (!hasCode(error, 'PROVIDER_UNAVAILABLE')) throw error;
    });
    return c.redirect(`${publicUrlOf(services, visit.order)}/payments`, 303);
  });

  return app.route('/sandbox', sandboxRoutes(services));
}
