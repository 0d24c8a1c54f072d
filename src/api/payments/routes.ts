// Where providers call back, and where their customers come back to.

import { Hono } from 'hono';
import type { Services } from '../../domain/context/context.ts';
import {
  receiveCallback,
  receiveCustomer,
  visitAttempt,
} from '../../domain/incoming-payments/callbacks.ts';
import { publicUrlOf } from '../../domain/orders/find-orders.ts';
import type { Callback } from '../../domain/payments/gateway.ts';
import { readBody } from '../http/body.ts';
import { publicError } from '../http/public-error.ts';
import { servicesFor, traceOf } from '../http/trace.ts';
import { seeOther } from '../pages/forms.ts';
import { missingPage } from '../pages/layout.ts';
import { sandboxRoutes } from '../pages/sandbox-page.ts';
import { visitorRoutes } from '../pages/visitor.ts';
import { sendProblem } from '../rest/problem.ts';

async function requestOf(request: Request): Promise<Pick<Callback, 'query' | 'headers' | 'body'>> {
  const { searchParams: query } = new URL(request.url);
  return { query, headers: request.headers, body: await readBody(request, 1) };
}

function returnRoutes(services: Services): Hono {
  return visitorRoutes(services).on(['GET', 'POST'], '/:reference', async (c) => {
    const visit = await visitAttempt(servicesFor(services, c), c.req.param('reference'));
    if (!visit) return missingPage(c);
    await receiveCustomer(visit, await requestOf(c.req.raw));
    return seeOther(`${publicUrlOf(services, visit.order)}/payments`);
  });
}

export function paymentRoutes(services: Services): Hono {
  const app = new Hono();

  app.post('/callback/:workspaceId/:provider', async (c) => {
    try {
      const request = await requestOf(c.req.raw);
      return c.text(
        (await receiveCallback(servicesFor(services, c), c.req.param(), request)) ?? 'OK',
      );
    } catch (error) {
      return sendProblem(c, publicError(error, traceOf(c)));
    }
  });

  return app.route('/return', returnRoutes(services)).route('/sandbox', sandboxRoutes(services));
}
