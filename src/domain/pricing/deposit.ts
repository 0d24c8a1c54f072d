import { addDays, daysBetween } from '../../platform/calendar.ts';
import type { Order, Trip, Workspace } from '../../platform/database/client.ts';
import { fractionOf, least, type Money, sum, toRate, WHOLE } from '../../platform/money.ts';
import { dueDayOf, instalmentTermsOf } from '../catalog/instalment-terms.ts';
import type { DepositSettings } from '../workspaces/deposit-settings.ts';
import type { Instalment, PaymentShare, Scheduled } from './payment-schedule.ts';
import { scheduleOf, withInstalments, withoutEmptyBalance } from './payment-schedule.ts';

export interface Deposit {
  isAllowed: boolean;
  disallowedReason: string | null;
  amount: Money | null;
  balanceDue: Money | null;
  balanceDueOn: string | null;
  /** As an order stores them. */
  instalments: Order['instalments'];
  schedule: PaymentShare[];
  fullPaymentDueDayCount: number;
  daysUntilDeparture: number;
}

/** The trip's own terms, or else the workspace's; undefined where the trip takes no deposit. */
export function depositSettingsOf(workspace: Workspace, trip: Trip): DepositSettings | undefined {
  const settings = [trip, workspace].find((it) => (it.depositRate ?? it.depositAmount) !== null);
  return trip.allowDeposit && (settings?.depositRate || settings?.depositAmount)
    ? settings
    : undefined;
}

/** Their running sum is what is rounded, so that no remainder builds up. */
function instalmentsOn(trip: Trip, total: bigint, departingOn: string): Instalment[] {
  let rate = 0;
  return instalmentTermsOf(trip).map((term) => {
    const earlier = fractionOf(total, rate, WHOLE);
    rate += toRate(term.percent, 'percent');
    return { amount: fractionOf(total, rate, WHOLE) - earlier, ...dueDayOf(term, departingOn) };
  });
}

export function depositOf(
  workspace: Workspace,
  trip: Trip,
  order: { total: Money; payers: number; departingOn: string; today: string },
): Deposit {
  const { minor: total, currency } = order.total;
  const dayCount = trip.depositDayCount ?? workspace.depositDayCount;
  const daysUntilDeparture = daysBetween(order.today, order.departingOn);
  const timing = { fullPaymentDueDayCount: dayCount, daysUntilDeparture };
  const refuse = (disallowedReason: string): Deposit => ({
    isAllowed: false,
    disallowedReason,
    amount: null,
    balanceDue: null,
    balanceDueOn: null,
    instalments: [],
    schedule: [],
    ...timing,
  });

  const settings = depositSettingsOf(workspace, trip);
  if (!settings) return refuse('This trip is paid in full.');
  if (total === 0n) return refuse('There is nothing to pay.');
  if (daysUntilDeparture <= dayCount) {
    return refuse(`The departure is too soon: full payment is due ${dayCount} days before it.`);
  }
  if (settings.depositAmount !== null && currency !== workspace.currency) {
    return refuse(`A deposit is on offer only in ${workspace.currency}.`);
  }
  const usual =
    settings.depositAmount === null
      ? fractionOf(total, settings.depositRate ?? 0, WHOLE)
      : least(total, settings.depositAmount * BigInt(order.payers));
  // Who books late pays with the deposit what has fallen due by then.
  const all = instalmentsOn(trip, total, order.departingOn);
  const ahead = all.filter(({ dueOn }) => dueOn > order.today);
  const missed = sum(all.filter((it) => !ahead.includes(it)).map((it) => it.amount));
  const amount = usual + missed;
  if (missed > 0n && amount >= total) return refuse('Every instalment is due by now.');
  const balanceDueOn = addDays(order.departingOn, -dayCount);
  const bare: Scheduled = { total, paid: 0n, depositAmount: amount, instalments: [], balanceDueOn };
  const planned = withoutEmptyBalance(withInstalments(bare, ahead));
  return {
    isAllowed: true,
    disallowedReason: null,
    amount: { minor: amount, currency },
    balanceDue: { minor: total - amount, currency },
    balanceDueOn: planned.balanceDueOn,
    instalments: planned.instalments,
    schedule: scheduleOf(planned),
    ...timing,
  };
}
