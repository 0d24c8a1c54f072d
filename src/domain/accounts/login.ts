import { z } from 'zod';
import { verifyPassword } from '../../platform/crypto.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse, text } from '../../platform/input.ts';
import { actorOf } from '../context/actor.ts';
import type { ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { openSession, type Session } from './sessions.ts';

const credentials = z.object({ email: text(254).toLowerCase(), password: z.string().max(1000) });

export async function loginWithPassword(
  ctx: ServerContext,
  input: z.input<typeof credentials>,
): Promise<Session> {
  const { email, password } = parse(credentials, input);
  const user = await ctx.db.user.findFirst({ where: { workspaceId: null, email } });
  const isRight = await verifyPassword(password, user?.passwordHash);
  if (!user || !isRight) throw new WaypostError('INVALID_CREDENTIALS', 'Invalid credentials.');
  return transaction({ ...ctx, actor: actorOf('user', user.id, user.role) }, async (tx) => {
    await emit(tx, 'USER_LOGGED_IN', { userId: user.id });
    return openSession(tx, user);
  });
}
