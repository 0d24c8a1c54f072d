import { Hono } from 'hono';
import type { Services } from '../../domain/context/context.ts';
import { ERROR_STATUS } from '../../platform/errors.ts';
import { consoleRoutes } from '../console/routes.ts';
import { octoRoutes } from '../octo/routes.ts';
import { accountPageRoutes } from '../pages/account-page.ts';
import { calendarRoutes } from '../pages/calendar-routes.ts';
import { mailPreviewRoutes } from '../pages/mail-preview.ts';
import { orderPageRoutes } from '../pages/order-routes.ts';
import { quotationPageRoutes } from '../pages/quotation-page.ts';
import { unsubscribePageRoutes } from '../pages/unsubscribe-page.ts';
import { voucherRoutes } from '../pages/voucher-routes.ts';
import { waitingPageRoutes } from '../pages/waiting-page.ts';
import { paymentRoutes } from '../payments/routes.ts';
import { reportRoutes } from '../reports/routes.ts';
import { restRoutes } from '../rest/routes.ts';
import { healthRoutes } from './health.ts';
import { metricsRoutes } from './metrics.ts';
import { publicError } from './public-error.ts';
import { auditRefusals } from './request-context.ts';
import { noteRoute, traceOf } from './trace.ts';

export function workerRoutes(services: Services): Hono {
  const app = new Hono().use(noteRoute);
  return app.route('/', healthRoutes(services)).route('/', metricsRoutes(services));
}

/** Everything but /graphql. */
export function createRoutes(services: Services): Hono {
  const app = new Hono();
  app.use(noteRoute, auditRefusals(services));
  app.get('/', (c) => c.redirect('graphql'));
  app.route('/', healthRoutes(services));
  app.route('/', metricsRoutes(services));
  app.route('/console', consoleRoutes(services));
  app.route('/v1', restRoutes(services));
  app.route('/octo', octoRoutes(services));
  app.route('/messages', reportRoutes(services));
  app.route('/payments', paymentRoutes(services));
  app.route('/account', accountPageRoutes(services));
  app.route('/orders', orderPageRoutes(services));
  app.route('/waiting-list', waitingPageRoutes(services));
  app.route('/vouchers', voucherRoutes(services));
  app.route('/calendars', calendarRoutes(services));
  app.route('/quotations', quotationPageRoutes(services));
  app.route('/unsubscribe', unsubscribePageRoutes(services));
  if (!services.settings.production) app.route('/mail', mailPreviewRoutes(services));
  app.onError((error, c) => {
    const { code, message, details } = publicError(error, traceOf(c));
    if (details.retryAfter) c.header('retry-after', String(details.retryAfter));
    return c.text(message, ERROR_STATUS[code]);
  });
  return app;
}
