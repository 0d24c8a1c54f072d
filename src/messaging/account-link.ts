// The link in an account mail. Templates, events and stored deliveries have only a stand-in for
// its token: see secret-links.ts.

import { LOGIN_NOTICE } from '../domain/accounts/account-mail.ts';
import { LINK_PURPOSES, type LinkPurpose } from '../domain/accounts/single-use-tokens.ts';
import type { Services } from '../domain/context/context.ts';
import { isId } from '../platform/crypto.ts';
import type { User } from '../platform/database/client.ts';
import type { LinkOrder } from './message.ts';

export const TOKEN_STAND_IN = 'TOKEN-MADE-WHEN-SENT';

export const ACCOUNT_ACTION = 'ACCOUNT_ACTION';

const ACCOUNT_EVENTS = ['USER_ACCOUNT_ACTION', 'FORGOT_PASSWORD_STARTED'];

export interface Account {
  user: User;
  /** Undefined for a notice, which has no link. */
  purpose?: LinkPurpose;
  url?: string;
}

export async function accountOf(
  { db, publicUrl }: Services,
  workspaceId: string,
  { name, data }: { name: string; data: Record<string, unknown> },
): Promise<Account | undefined> {
  const isFromCode = name === 'MESSAGE' && data.template === ACCOUNT_ACTION;
  if (!(ACCOUNT_EVENTS.includes(name) || isFromCode) || !isId(data.userId)) return undefined;
  const user = await db.user.findFirst({
    where: { id: String(data.userId), OR: [{ workspaceId }, { workspaceId: null }] },
  });
  const purpose =
    name === 'FORGOT_PASSWORD_STARTED'
      ? 'reset-password'
      : LINK_PURPOSES.find((it) => it === data.action);
  return user
    ? { user, purpose, url: purpose && `${publicUrl}/account/${purpose}?token=${TOKEN_STAND_IN}` }
    : undefined;
}

/** What a registered function is told of the link. */
export function linkInputOf(account?: Account): { token?: string; url?: string } {
  return account?.url ? { token: TOKEN_STAND_IN, url: account.url } : {};
}

/**
 * Whoever may write templates could send a token anywhere. For a customer that gives staff nothing
 * new, but a colleague's account may hold more than theirs. So staff get only the built-in text.
 */
export function isGuarded({ roles }: User): boolean {
  return roles.length > 0;
}

export function linkOrderOf(
  account: Account | undefined,
  isTrusted: boolean,
): LinkOrder | undefined {
  return account?.purpose && { userId: account.user.id, purpose: account.purpose, isTrusted };
}

/** The notice of wrong passwords goes only in the built-in text, which others were not written for. */
export function isLoginNotice({
  name,
  data,
}: {
  name: string;
  data: Record<string, unknown>;
}): boolean {
  return name === 'USER_ACCOUNT_ACTION' && data.action === LOGIN_NOTICE;
}
