import { addDays, daysBetween } from '../../platform/calendar.ts';
import type { Trip, Workspace } from '../../platform/database/client.ts';
import { fractionOf, least, type Money, WHOLE } from '../../platform/money.ts';
import type { DepositTerms } from '../workspaces/deposit-terms.ts';

export interface Deposit {
  isAllowed: boolean;
  disallowedReason: string | null;
  amount: Money | null;
  balanceDue: Money | null;
  balanceDueOn: string | null;
  fullPaymentDueDayCount: number;
  daysUntilDeparture: number;
}

/** The trip's own terms, or else the workspace's; undefined where the trip takes no deposit. */
export function depositTermsOf(workspace: Workspace, trip: Trip): DepositTerms | undefined {
  const terms = [trip, workspace].find((it) => (it.depositRate ?? it.depositAmount) !== null);
  return trip.allowDeposit && (terms?.depositRate || terms?.depositAmount) ? terms : undefined;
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
    ...timing,
  });

  const terms = depositTermsOf(workspace, trip);
  if (!terms) return refuse('This trip is paid in full.');
  if (total === 0n) return refuse('There is nothing to pay.');
  if (daysUntilDeparture <= dayCount) {
    return refuse(`The departure is too soon: full payment is due ${dayCount} days before it.`);
  }
  if (terms.depositAmount !== null && currency !== workspace.currency) {
    return refuse(`A deposit is on offer only in ${workspace.currency}.`);
  }
  const amount =
    terms.depositAmount === null
      ? fractionOf(total, terms.depositRate ?? 0, WHOLE)
      : least(total, terms.depositAmount * BigInt(order.payers));
  return {
    isAllowed: true,
    disallowedReason: null,
    amount: { minor: amount, currency },
    balanceDue: { minor: total - amount, currency },
    balanceDueOn: addDays(order.departingOn, -dayCount),
    ...timing,
  };
}
