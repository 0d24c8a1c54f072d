import { z } from 'zod';
import { hashPassword } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import { isRepeat } from '../../platform/database/faults.ts';
import { ownEmail, parse, personal } from '../../platform/input.ts';
import type { Context, ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { askForAccountMail } from './account-mail.ts';
import { currentUser, requireAccount, userWithEmail } from './find-users.ts';
import { checkPassword, followLink } from './passwords.ts';
import { limitByAddress } from './rate-limit.ts';
import { asUser } from './sessions.ts';

export const profile = z
  .object({
    firstName: personal().nullish().describe('The given name.'),
    lastName: personal().nullish().describe('The family name or patronymic.'),
  })
  .meta({ title: 'ProfileChanges' });

export const registration = profile
  .extend({
    email: ownEmail.toLowerCase().describe('What they log in with.'),
    password: z.string().describe('Eight characters or more, and nothing obvious.'),
  })
  .meta({ title: 'RegistrationInput' });

/**
 * Answers alike whether or not the address has an account; its owner learns which by mail. A guest
 * who registers keeps their orders.
 */
export async function register(ctx: Context, input: z.input<typeof registration>): Promise<void> {
  const { password, ...fields } = parse(registration, input);
  checkPassword(password);
  await limitByAddress(ctx, 'register');
  const data = { ...fields, passwordHash: await hashPassword(password) };
  const caller = await currentUser(ctx);
  await transaction(ctx, async (tx) => {
    const existing = await userWithEmail(tx, fields.email);
    if (existing) return askForAccountMail(tx, existing, 'reset-password');
    const user =
      caller && !caller.email
        ? await tx.db.user.update({ where: { id: caller.id }, data })
        : await tx.db.user.create({
            data: { ...data, workspaceId: tx.workspace.id, createdAt: tx.clock.now() },
          });
    await emit(tx, 'USER_CREATED', { userId: user.id });
    await askForAccountMail(tx, user, 'verify-email');
  }).catch((error) => {
    if (!isRepeat(error)) throw error;
  });
}

export async function sendVerificationEmail(ctx: ServerContext): Promise<void> {
  const user = await requireAccount(ctx);
  await limitByAddress(ctx, 'reset');
  if (!user.verifiedAt) await askForAccountMail(ctx, user, 'verify-email');
}

export function verifyEmail(ctx: ServerContext, token: string): Promise<void> {
  return transaction(ctx, async (tx) => {
    const user = await followLink(tx, token, ['verify-email']);
    await tx.db.singleUseToken.deleteMany({ where: { userId: user.id, purpose: 'verify-email' } });
    await emit(await asUser(tx, user), 'USER_UPDATED', { userId: user.id, fields: ['verifiedAt'] });
  });
}

export async function updateProfile(
  ctx: ServerContext,
  input: z.input<typeof profile>,
): Promise<User> {
  const data = parse(profile, input);
  const { id } = await requireAccount(ctx);
  return transaction(ctx, async (tx) => {
    await emit(tx, 'USER_UPDATED', { userId: id, fields: Object.keys(data) });
    return tx.db.user.update({ where: { id }, data });
  });
}
