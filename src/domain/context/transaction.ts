import type { Db, PrismaClient } from '../../platform/database/client.ts';
import { isPassing } from '../../platform/database/faults.ts';
import type { Services } from './context.ts';

const ATTEMPTS = 3;

/** Work that is known to be long may pause between statements without counting as abandoned. */
function allowPauses(db: Db, milliseconds: number): Promise<unknown> {
  return db.$executeRaw`
    SELECT set_config('idle_in_transaction_session_timeout', ${String(milliseconds)}, true)`;
}

/**
 * Runs `work` all or nothing; inside another transaction, as part of that one. After a deadlock
 * it runs again, so it must have no effects outside the database.
 */
export async function transaction<C extends Services, T>(
  ctx: C,
  work: (tx: C) => Promise<T>,
  options: { timeout?: number; isolationLevel?: 'RepeatableRead' } = {},
): Promise<T> {
  if (ctx.afterCommit) return work(ctx);
  for (let attempt = 1; ; attempt++) {
    const afterCommit: (() => void)[] = [];
    try {
      const prisma = ctx.db as PrismaClient;
      const result = await prisma.$transaction(async (db) => {
        if (options.timeout) await allowPauses(db, options.timeout);
        return work({ ...ctx, db, afterCommit });
      }, options);
      for (const effect of afterCommit) effect();
      return result;
    } catch (error) {
      if (!isPassing(error) || attempt === ATTEMPTS) throw error;
    }
  }
}

export function whenCommitted(ctx: Services, effect: () => void): void {
  if (ctx.afterCommit) ctx.afterCommit.push(effect);
  else effect();
}

/** Wakes whoever serves the waiting lists, once the room that was made can be seen. */
export function announceRoom(ctx: Services): void {
  whenCommitted(ctx, () => ctx.signals.send('freed'));
}

/** Undoes `work` alone should it fail, so that the transaction can go on. It still throws. */
export async function separately<T>({ db }: Services, work: () => Promise<T>): Promise<T> {
  await db.$executeRaw`SAVEPOINT separately`;
  try {
    return await work();
  } catch (error) {
    await db.$executeRaw`ROLLBACK TO SAVEPOINT separately`;
    throw error;
  } finally {
    // Or a call around this one would roll back only to here.
    await db.$executeRaw`RELEASE SAVEPOINT separately`;
  }
}
