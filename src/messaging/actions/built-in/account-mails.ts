import type { ManagedActions } from './managed-action.ts';

export const ACCOUNT_MAILS = {
  ACCOUNT_ACTION: {
    name: 'Account mail',
    triggers: [{ event: 'USER_ACCOUNT_ACTION' }, { event: 'FORGOT_PASSWORD_STARTED' }],
    audience: 'ACCOUNT',
  },
} satisfies ManagedActions;
