// The actions that every workspace has. Their texts are in the catalogues, so a release can improve them.

import { ACCOUNT_MAILS } from './built-in/account-mails.ts';
import { CHANGE_MAILS } from './built-in/change-mails.ts';
import { DETAILS_MAILS } from './built-in/details-mails.ts';
import { ENROLLMENT_MAILS } from './built-in/enrollment-mails.ts';
import type { ManagedAction } from './built-in/managed-action.ts';
import { ORDER_MAILS } from './built-in/order-mails.ts';
import { PAYMENT_MAILS } from './built-in/payment-mails.ts';
import { STAFF_MAILS } from './built-in/staff-mails.ts';
import { WAITING_MAILS } from './built-in/waiting-mails.ts';

export const MANAGED_ACTIONS: Record<string, ManagedAction> = {
  ...ORDER_MAILS,
  ...CHANGE_MAILS,
  ...DETAILS_MAILS,
  ...PAYMENT_MAILS,
  ...ENROLLMENT_MAILS,
  ...WAITING_MAILS,
  ...STAFF_MAILS,
  ...ACCOUNT_MAILS,
};

export function managedActionOf({
  managed,
  code,
}: {
  managed: boolean;
  code: string;
}): ManagedAction | undefined {
  return managed && Object.hasOwn(MANAGED_ACTIONS, code) ? MANAGED_ACTIONS[code] : undefined;
}
