import type { z } from 'zod';
import { invalid } from '../../platform/errors.ts';
import { convert, decimal } from '../../platform/input.ts';
import { toMinor, toRate } from '../../platform/money.ts';

/** Held by the workspace, and by a trip that overrides it. */
export interface DepositSettings {
  depositRate: number | null;
  depositAmount: bigint | null;
}

export const depositFields = {
  depositPercent: decimal.nullish().describe('The deposit as a percentage of the total.'),
  depositAmount: decimal.nullish().describe('The deposit for each paying participant.'),
};

type DepositInput = z.output<z.ZodObject<typeof depositFields>>;

/** The columns to write. Setting one kind of deposit clears the other. */
export function depositSettingsFrom(
  input: DepositInput,
  currency: string,
): Partial<DepositSettings> {
  const { depositPercent: percent, depositAmount: amount } = input;
  if (percent && amount) throw invalid('depositAmount', 'cannot be set beside depositPercent.');
  return {
    depositRate: amount ? null : convert(percent, (it) => toRate(it, 'depositPercent')),
    depositAmount: percent ? null : convert(amount, (it) => toMinor(it, currency, 'depositAmount')),
  };
}
