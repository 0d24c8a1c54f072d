import {
  queueRefunds,
  REFUNDS_TASK,
  reconcileRefunds,
} from '../domain/incoming-payments/reconcile.ts';
import type { InvoiceJob } from '../domain/invoices/auto-invoice.ts';
import { INVOICES_TASK, invoiceOrder } from '../domain/invoices/auto-invoice.ts';
import { RENEWALS_TASK, renewEnrollments } from '../domain/payments/renewals.ts';
import { issueDueTickets, TICKETS_TASK } from '../domain/tickets/issue-tickets.ts';
import { watchRoom } from '../domain/waiting-list/watch-room.ts';
import { Lanes } from '../messaging/deliveries/lanes.ts';
import { SEND_TASK } from '../messaging/deliveries/queue-deliveries.ts';
import { deliverySender } from '../messaging/deliveries/send-delivery.ts';
import { startPoller } from '../messaging/outbox/poller.ts';
import {
  SMS_REPORTS_TASK,
  type SmsReports,
  takeSmsReports,
} from '../messaging/reports/sms-reports.ts';
import { MINUTE, SECOND } from '../platform/clock.ts';
import { addJobs } from '../platform/jobs/add-jobs.ts';
import { startJobs } from '../platform/jobs/runner.ts';
import type { Tasks } from '../platform/jobs/workers.ts';
import { startLoop } from '../platform/loop.ts';
import { openAdapters } from './adapters.ts';
import { startAuditCopies } from './audit-copies.ts';
import type { Opened } from './open-services.ts';
import { ROUTINES_TASK, runRoutines } from './routines.ts';
import type { Teardown } from './teardown.ts';

/** Starts all that runs without a request: the poller, the jobs and the routines. */
export function startBackground({ services, databaseUrl }: Opened, teardown: Teardown): void {
  const { settings, log, db } = services;
  if (!settings.MAIL_URL && settings.production) {
    log.warn('MAIL_URL is not set, so mail waits unless its workspace has an SMTP dispatcher');
  }
  if (settings.WAYPOST_ROLE === 'worker') {
    if (!settings.WAYPOST_PUBLIC_URL)
      log.warn('WAYPOST_PUBLIC_URL is not set, so links in messages lead to this worker');
    if (!settings.WAYPOST_TOKEN_SECRET)
      log.warn("WAYPOST_TOKEN_SECRET is not set, so this worker needs the API's data folder");
  }
  const lanes = new Lanes();
  const tasks: Tasks = {
    [SEND_TASK]: deliverySender(services, openAdapters(settings, teardown), lanes),
    [SMS_REPORTS_TASK]: (job: SmsReports) => takeSmsReports(services, job),
    [RENEWALS_TASK]: async (_, stopping) => void (await renewEnrollments(services, { stopping })),
    [REFUNDS_TASK]: () => reconcileRefunds(services),
    [INVOICES_TASK]: (job: InvoiceJob) => invoiceOrder(services, job),
    [TICKETS_TASK]: () => issueDueTickets(services),
    [ROUTINES_TASK]: () => runRoutines(services),
  };
  teardown.add(startJobs(databaseUrl, tasks, () => lanes.stalled(), log));
  startAuditCopies(services, teardown);
  teardown.add(startPoller(services));
  teardown.add(watchRoom(services));
  teardown.add(
    startLoop({ name: 'refunds', interval: 2 * SECOND, log }, () => queueRefunds(services)).stop,
  );

  const job = { task: ROUTINES_TASK, payload: {}, key: ROUTINES_TASK };
  teardown.add(
    startLoop({ name: 'routines', interval: MINUTE, log }, () => addJobs(db, [job])).stop,
  );
}
