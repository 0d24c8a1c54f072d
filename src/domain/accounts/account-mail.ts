import type { User } from '../../platform/database/client.ts';
import type { ServerContext } from '../context/context.ts';
import { type EventRow, emitRows, eventRow } from '../events/emit.ts';
import type { LinkPurpose } from './single-use-tokens.ts';

/** Tells of many wrong passwords. */
export const LOGIN_NOTICE = 'wrong-passwords';

/** '' tells of a new password. */
type AccountMail = LinkPurpose | typeof LOGIN_NOTICE | '';

/**
 * The event holds no token. That is made when the mail is sent, and so is never stored where anyone
 * could read it.
 */
export async function accountMailEvent(
  ctx: ServerContext,
  user: User,
  action: AccountMail,
): Promise<EventRow> {
  // Mail goes through a workspace, and a server administrator has none of their own.
  const workspace = ctx.workspace ?? (await ctx.db.workspace.findFirst({ orderBy: { id: 'asc' } }));
  const data = {
    userId: user.id,
    action,
    recipientEmail: user.email,
    contacts: { email: user.email },
  };
  const name = action === 'reset-password' ? 'FORGOT_PASSWORD_STARTED' : 'USER_ACCOUNT_ACTION';
  return eventRow({ ...ctx, workspace }, name, data);
}

export async function askForAccountMail(
  tx: ServerContext,
  user: User,
  action: AccountMail,
): Promise<void> {
  await emitRows(tx, [await accountMailEvent(tx, user, action)]);
}
