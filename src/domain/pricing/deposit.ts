import { addDays, daysBetween } from '../../platform/calendar.ts';
import type { Trip, Workspace } from '../../platform/database/client.ts';
import { fractionOf, least, type Money, WHOLE } from '../../platform/money.ts';
import type { DepositSettings } from '../workspaces/deposit-settings.ts';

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
export function depositSettingsOf(workspace: Workspace, trip: Trip): DepositSettings | undefined {
  const settings = [trip, workspace].find((it) => (it.depositRate ?? it.depositAmount) !== null);
  return trip.allowDeposit && (settings?.depositRate || settings?.depositAmount)
    ? settings
    : undefined;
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

  const settings = depositSettingsOf(workspace, trip);
  if (!settings) return refuse('This trip is paid in full.');
  if (total === 0n) return refuse('There is nothing to pay.');
  if (daysUntilDeparture <= dayCount) {
    return refuse(`The departure is too soon: full payment is due ${dayCount} days before it.`);
  }
  if (settings.depositAmount !== null && currency !== workspace.currency) {
    return refuse(`A deposit is on offer only in ${workspace.currency}.`);
  }
  const amount =
    settings.depositAmount === null
      ? fractionOf(total, settings.depositRate ?? 0, WHOLE)
      : least(total, settings.depositAmount * BigInt(order.payers));
  return {
    isAllowed: true,
    disallowedReason: null,
    amount: { minor: amount, currency },
    balanceDue: { minor: total - amount, currency },
    balanceDueOn: addDays(order.departingOn, -dayCount),
    ...timing,
  };
}
