import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { isVoid } from '../../domain/orders/status.ts';
import { hasInstalments, scheduleOf } from '../../domain/pricing/payment-schedule.ts';
import type { Words } from '../../platform/languages/words.ts';
import { writeDay, writeMoney } from '../../platform/languages/write.ts';
import type { Fact } from './order-facts.ts';

/** An order's shares as rows. A deposit and a balance alone need no table. */
export function scheduleFacts(words: Words, order: OrderSnapshot): Fact[] {
  if (!hasInstalments(order) || isVoid(order)) return [];
  const money = (minor: bigint): string => writeMoney(words, minor, order.currency);
  return scheduleOf(order).map(({ kind, amount, dueOn, unpaid }) => {
    const rest = unpaid < amount ? `${words.stillToPay}: ${money(unpaid)}` : undefined;
    const undated = kind === 'DEPOSIT' ? words.deposit : words.balance;
    return {
      label: dueOn ? `${words.dueOn} ${writeDay(words, dueOn)}` : undated,
      note: unpaid === 0n ? words.paid : rest,
      value: money(amount),
    };
  });
}
