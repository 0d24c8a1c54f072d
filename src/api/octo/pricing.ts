import type { Fare } from '../../domain/octo/fares.ts';
import { exponentOf } from '../../platform/money.ts';

export function pricingOf({ currency, taxName, retail, net }: Fare): object {
  const amounts = (part: 'total' | 'tax'): object => ({
    original: Number(retail[part]),
    retail: Number(retail[part]),
    net: net ? Number(net[part]) : null,
  });
  return {
    ...amounts('total'),
    currency,
    currencyPrecision: exponentOf(currency),
    includedTaxes: taxName ? [{ name: taxName, ...amounts('tax') }] : [],
  };
}
