// A spreadsheet keeps a date as a count of days, and the time of day as its fraction.
import { BadCell } from './problems.ts';

/** The year from which a workbook counts. */
export type Epoch = 1900 | 1904;

const DAY = 24 * 60 * 60;
/** The count of 1 January 1970. */
const UNIX = { 1900: 25_569, 1904: 24_107 };

/** "2027-07-10" and "09:00". The time has seconds only if there are some. */
export function fromSerial(serial: number, epoch: Epoch): [day?: string, time?: string] {
  if (!(serial >= 0 && serial < 2_900_000)) return [];
  // The count from 1900 has a 29 February in that year, which had none.
  const days = serial - UNIX[epoch] + (epoch === 1900 && serial < 60 ? 1 : 0);
  const iso = new Date(Math.round(days * DAY) * 1000).toISOString();
  return [iso.slice(0, 10), iso.slice(11, 19).replace(/:00$/, '')];
}

/** From 1954 to 2119, or a time alone. 0.25 is left to mean 00:25. */
const SERIAL = /^(?:[2-7]\d{4}(?:[.,](\d+))?|0[.,](?![0-5]\d$)(\d+))$/;

/** Spells out such a count that was saved as text, as 46578.375. Other text is left as it is. */
export function spelledOut(text: string): string {
  const [found, ofDay, ofTime] = SERIAL.exec(text) ?? [];
  if (!found) return text;
  const fraction = ofDay ?? ofTime;
  const minutes = Number(text.replace(',', '.')) * 24 * 60;
  if (fraction && fraction.length < 4 && Math.abs(minutes / 15 - Math.round(minutes / 15)) > 1e-6) {
    throw new BadCell('has too few decimals to tell the time. Format the column as a date.');
  }
  const [day = '', time = ''] = fromSerial(Math.round(minutes) / (24 * 60), 1900);
  return ofTime ? time : fraction ? `${day} ${time}` : day;
}
