// A price list often has a column for each pax type: Adult price, Child price.
import type { Sheet } from '../../platform/csv/sheet.ts';
import type { PaxType } from '../../platform/database/client.ts';
import { RATE } from './trip-columns.ts';

export type FareColumn = typeof RATE.price & { paxType?: string };

export function fareColumns(paxTypes: readonly PaxType[]): FareColumn[] {
  return paxTypes.map(({ code, name }) => {
    const bare = [name, code, `${name}s`, ...(code === 'CHILD' ? ['Children'] : [])];
    const standIns = bare.flatMap((it) => [`${it} price`, `Price ${it}`, `Price per ${it}`]);
    const title = `${name} price`;
    return { ...RATE.price, title, standIns: [...standIns, ...bare], vague: bare, paxType: code };
  });
}

export function faresIn(sheet: Sheet): FareColumn[] {
  return sheet.layout.columns.filter((it): it is FareColumn => 'paxType' in it && sheet.has(it));
}
