import { sha256 } from '../../platform/crypto.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { UNKNOWN, type Verdict } from './admit.ts';

/**
 * Judges a scan the first time that its id is seen, and gives that verdict ever after. Of two that
 * come at once, the second waits for the first on the scan's row.
 */
export function scanOnce(
  ctx: Context,
  scanId: string,
  subject: object,
  judge: (tx: Context) => Promise<Verdict>,
): Promise<Verdict & { isRepeat: boolean }> {
  const key = { workspaceId: ctx.workspace.id, scanId };
  const where = { workspaceId_scanId: key };
  const inputHash = sha256(JSON.stringify(subject));
  return transaction(ctx, async (tx) => {
    const data = { ...key, inputHash, verdict: UNKNOWN, createdAt: tx.clock.now() };
    const { count } = await tx.db.scan.createMany({ data, skipDuplicates: true });
    if (count > 0) {
      const verdict = await judge(tx);
      await tx.db.scan.update({ where, data: { verdict } });
      return { ...verdict, isRepeat: false };
    }
    const first = await tx.db.scan.findUniqueOrThrow({ where });
    if (first.inputHash === inputHash) return { ...(first.verdict as Verdict), isRepeat: true };
    const message = 'scanId: was used for other guests, or for another departure.';
    throw new WaypostError('IDEMPOTENCY_CONFLICT', message, { field: 'scanId' });
  });
}
