import type { User } from '../../platform/database/client.ts';
import type { ServerContext } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import type { LinkPurpose } from './single-use-tokens.ts';

/**
 * Asks for one of the four account mails: '' tells of a new password. The event holds no token.
 * That is made when the mail is sent, and so is never stored where anyone could read it.
 */
export async function askForAccountMail(
  tx: ServerContext,
  user: User,
  action: LinkPurpose | '',
): Promise<void> {
  // Mail goes through a workspace, and a server administrator has none of their own.
  const workspace = tx.workspace ?? (await tx.db.workspace.findFirst({ orderBy: { id: 'asc' } }));
  const data = {
    userId: user.id,
    action,
    recipientEmail: user.email,
    contacts: { email: user.email },
  };
  await emit(
    { ...tx, workspace },
    action === 'reset-password' ? 'FORGOT_PASSWORD_STARTED' : 'USER_ACCOUNT_ACTION',
    data,
  );
}
