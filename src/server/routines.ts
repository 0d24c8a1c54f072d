import { deleteExpired } from '../domain/accounts/single-use-tokens.ts';
import { extendHorizons } from '../domain/catalog/apply-rules.ts';
import { refundUnanswered } from '../domain/changes/guest-choice.ts';
import type { Services } from '../domain/context/context.ts';
import { reviewMinimums } from '../domain/day/minimum.ts';
import { deleteOldEvents } from '../domain/events/delete-old-events.ts';
import {
  queueRefunds,
  reconcileAccounts,
  reconcilePayments,
} from '../domain/incoming-payments/reconcile.ts';
import { postJournals } from '../domain/journal/post-changes.ts';
import { expireHolds } from '../domain/payments/expire-holds.ts';
import { queueRenewals } from '../domain/payments/renewals.ts';
import { sendDailySupplierReports } from '../domain/reports/supplier-report.ts';
import { issueDueTickets } from '../domain/tickets/issue-tickets.ts';
import { makeOffers } from '../domain/waiting-list/make-offers.ts';
import { reviewPauses } from '../messaging/dispatchers/resume-dispatcher.ts';
import { runDepartureTriggers } from '../messaging/triggers/on-departure.ts';
import { runDailySchedules } from '../messaging/triggers/on-schedule.ts';

export const ROUTINES_TASK = 'routines';

/**
 * Run every minute. Each does whatever the clock says has fallen due, so it catches up after
 * downtime, and each is safe to run in two processes at once.
 */
const ROUTINES: ((services: Services) => Promise<void>)[] = [
  expireHolds,
  makeOffers,
  queueRenewals,
  refundUnanswered,
  queueRefunds,
  issueDueTickets,
  reviewMinimums,
  reviewPauses,
  runDepartureTriggers,
  runDailySchedules,
  sendDailySupplierReports,
  extendHorizons,
  deleteExpired,
  deleteOldEvents,
  postJournals,
  // Last, as they wait for others' servers.
  reconcilePayments,
  reconcileAccounts,
];

/** One that fails holds up no other, and has its next chance in a minute. */
export async function runRoutines(services: Services): Promise<void> {
  for (const routine of ROUTINES) {
    await routine(services).catch((error) =>
      services.log.error({ routine: routine.name, error }, 'routine failed'),
    );
  }
}
