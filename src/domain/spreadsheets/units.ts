import type { Column } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';

const signs = new Map([
  ['%', ['%']],
  ['hours', ['H', 'HR', 'HRS', 'HOUR', 'HOURS', 'KLST', 'STD']],
]);

function signsOf(currency: string): string[] {
  const shown = (['code', 'symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
    new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay }).formatToParts(1),
  );
  return shown.flatMap(({ type, value }) => (type === 'currency' ? value.toUpperCase() : []));
}

/** What is wrong with $12 where the amount is in euros. `unit` is a currency's code, "%" or "hours". */
export function whyWrongUnit(row: Row, column: Column, unit: string): string | undefined {
  const written = row.unitOf(column);
  if (!written) return undefined;
  if (!signs.has(unit)) signs.set(unit, signsOf(unit));
  if (signs.get(unit)?.includes(written.toUpperCase().replace(/\.$/, ''))) return undefined;
  return `is marked "${written}", but is in ${unit}.`;
}

export function checkUnit(row: Row, column: Column, unit: string): void {
  const problem = whyWrongUnit(row, column, unit);
  if (problem) row.refuse(column, problem);
}
