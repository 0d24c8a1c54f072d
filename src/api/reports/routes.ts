// Where the outside world tells what became of a message.

import { Hono } from 'hono';
import { readCallback } from '../../adapters/sms/read-callback.ts';
import { demand } from '../../domain/context/actor.ts';
import type { Services } from '../../domain/context/context.ts';
import { isStamped, smsReportUrlOf } from '../../messaging/deliveries/report-urls.ts';
import { readDsn } from '../../messaging/reports/read-dsn.ts';
import { recordOpen } from '../../messaging/reports/record-open.ts';
import { smsAccountOf, takeSmsReports } from '../../messaging/reports/sms-reports.ts';
import { type Report, readJsonReports, takeReports } from '../../messaging/reports/take-reports.ts';
import { WaypostError } from '../../platform/errors.ts';
import { readBody } from '../http/body.ts';
import { publicError } from '../http/public-error.ts';
import { traceOf } from '../http/trace.ts';
import { sendProblem } from '../rest/problem.ts';
import { jsonIn } from '../rest/read-input.ts';
import { contextOfKey, refuseOtherMethods } from '../rest/routes.ts';

/** A bounce may return the whole mail, with 20 MB of attachments in base64. */
const MAX_MEGABYTES = { report: 30, callback: 2 };

const CLEAR_GIF = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');

const noSuchAddress = (): WaypostError => new WaypostError('NOT_FOUND', 'There is nothing here.');

/** Scripts and providers often send a wrong content type, so the body's start counts too. */
function isJson(request: Request, body: Buffer): boolean {
  if (body.length === 0) return false;
  const isDeclared = /^application\/json/i.test(request.headers.get('content-type') ?? '');
  return isDeclared || /^\s*[[{]/.test(body.toString('utf8', 0, 100));
}

async function reportsIn(request: Request): Promise<Report[]> {
  const body = await readBody(request, MAX_MEGABYTES.report);
  if (isJson(request, body)) return readJsonReports(jsonIn(body));
  // The body is a whole mail, or else its parts, whose boundary the request's own header names.
  const type = request.headers.get('content-type') ?? '';
  const head = /^multipart\/report.*boundary=/i.test(type) ? `Content-Type: ${type}\r\n\r\n` : '';
  return readDsn(Buffer.concat([Buffer.from(head), body]));
}

export function reportRoutes(services: Services): Hono {
  const app = new Hono();
  app.use((c, next) => {
    c.header('cache-control', 'no-store');
    return next();
  });

  app.get('/opened/:id/:stamp', async (c) => {
    const { id, stamp } = c.req.param();
    if (!isStamped(services, 'pixel', id, stamp)) throw noSuchAddress();
    // A link checker's HEAD is nobody reading.
    if (c.req.method === 'GET') await recordOpen(services, id);
    return c.body(CLEAR_GIF, 200, { 'content-type': 'image/gif' });
  });

  app.on(['GET', 'POST'], '/sms/:source/:stamp', async (c) => {
    const { source, stamp } = c.req.param();
    const account =
      isStamped(services, 'sms reports', source, stamp) && (await smsAccountOf(services, source));
    if (!account) throw noSuchAddress();
    const body = await readBody(c.req.raw, MAX_MEGABYTES.callback);
    const reports = await readCallback(account, {
      // Behind a proxy, the request's own address is not the one that the provider signed.
      url: smsReportUrlOf(services, source) + new URL(c.req.url).search,
      headers: c.req.raw.headers,
      ...(isJson(c.req.raw, body) ? { form: '', json: jsonIn(body) } : { form: body.toString() }),
    });
    await takeSmsReports(services, { source, reports, tries: 0 });
    return c.text('OK');
  });

  app.post('/reports', async (c) => {
    const ctx = await contextOfKey(services, c);
    demand(ctx, 'reportDeliveries');
    return c.json({ results: await takeReports(ctx, await reportsIn(c.req.raw)) });
  });
  refuseOtherMethods(app, '/reports', 'POST');

  app.all('*', () => {
    throw noSuchAddress();
  });
  app.onError((error, c) => sendProblem(c, publicError(error, traceOf(c))));
  return app;
}
