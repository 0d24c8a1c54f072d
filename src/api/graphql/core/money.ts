import { locale, parse } from '../../../platform/input.ts';
import { type Money as Amount, formatMoney, toMajor } from '../../../platform/money.ts';
import { builder } from './builder.ts';

export const Money = builder.objectRef<Amount>('Money').implement({
  description: 'An exact amount in one currency.',
  fields: (t) => ({
    amount: t.field({
      type: 'Decimal',
      description: "In major units, with the currency's own decimals.",
      resolve: ({ minor, currency }) => toMajor(minor, currency),
    }),
    currency: t.exposeString('currency', { description: 'The ISO 4217 code.' }),
    formatted: t.string({
      description: 'For people to read.',
      args: { locale: t.arg.string({ description: "Default: the workspace's language." }) },
      resolve: (money, args, ctx) =>
        formatMoney(money, parse(locale, args.locale ?? ctx.workspace?.language ?? 'en', 'locale')),
    }),
  }),
});

export function moneyOrNull(minor: bigint | null | undefined, currency: string): Amount | null {
  return minor === null || minor === undefined ? null : { minor, currency };
}
