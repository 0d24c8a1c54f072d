// What the providers' protocols have in common.
import { z } from 'zod';
import { type RefundOutcome, Refusal } from '../../domain/payments/gateway.ts';
import { after } from '../../platform/clock.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { exponentOf, isCurrency, type Money, toMinor } from '../../platform/money.ts';

/** A field that a provider may leave out, or set to null. */
export const said = z
  .string()
  .nullish()
  .transform((it) => it || undefined);

export function readReply<T>(shape: z.ZodType<T>, reply: unknown): T {
  const { data, error } = shape.safeParse(reply);
  if (!error) return data;
  throw new Error(`Its reply has no usable ${error.issues[0]?.path.join('.') || 'body'}.`);
}

/** A time-out, a conflict and a server's fault leave it open whether anything was done. */
export function failureOf(httpStatus: number, words: (string | undefined)[]): Error {
  const isCertain = httpStatus >= 400 && httpStatus < 500 && ![408, 409].includes(httpStatus);
  const message = [`HTTP ${httpStatus}`, ...words].filter(Boolean).join(': ');
  return isCertain ? new Refusal(message, httpStatus) : new Error(message);
}

export function failIfRefused(error: unknown): RefundOutcome {
  if (error instanceof Refusal) return { status: 'FAILED', detail: error.message };
  throw error;
}

export function notGenuine(advice: string): WaypostError {
  return new WaypostError('INVALID_CREDENTIALS', `The signature does not match. ${advice}`);
}

/** The nearest to the wanted end that a provider allows. */
export function endWithin(wanted: Date, now: Date, shortest: number, longest: number): Date {
  return after(now, Math.min(Math.max(wanted.getTime() - now.getTime(), shortest), longest));
}

export const secondsOf = (instant: Date): number => Math.floor(instant.getTime() / 1000);

/** How many decimals a provider counts in a currency. Undefined where that is not known. */
export type Decimals = (currency: string) => number | undefined;

export function toUnits(
  provider: string,
  decimalsOf: Decimals,
  { amount, currency }: { amount: bigint; currency: string },
): number {
  const decimals = decimalsOf(currency);
  if (decimals === undefined) throw invalid('currency', `${provider} cannot take ${currency}.`);
  const [scaled, unit] = [amount * 10n ** BigInt(decimals), 10n ** BigInt(exponentOf(currency))];
  if (scaled % unit) throw invalid('amount', `${provider} takes only whole ${currency}.`);
  return Number(scaled / unit);
}

/** It matches no attempt, so the payment is put before staff. */
const unreadable = (currency: string): Money => ({ minor: 0n, currency });

export function fromMajor(decimal: string, currency: string): Money {
  const isReadable = isCurrency(currency) && /^\d{1,11}(\.\d+)?$/.test(decimal);
  const fraction = decimal.split('.')[1]?.replace(/0+$/, '') ?? '';
  return isReadable && fraction.length <= exponentOf(currency)
    ? { minor: toMinor(decimal, currency, 'amount'), currency }
    : unreadable(currency);
}

export function fromUnits(decimalsOf: Decimals, units: string, currency: string): Money {
  const decimals = isCurrency(currency) ? decimalsOf(currency) : undefined;
  if (decimals === undefined || !/^\d+$/.test(units)) return unreadable(currency);
  const [scaled, unit] = [
    BigInt(units) * 10n ** BigInt(exponentOf(currency)),
    10n ** BigInt(decimals),
  ];
  return scaled % unit ? unreadable(currency) : { minor: scaled / unit, currency };
}
