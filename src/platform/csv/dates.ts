// Days and times as people write them: 2027-07-10, 10.7.2027, 7/10/27 9:00 AM or 10 July 2027.

import { unique } from '../lists.ts';
import { isWeekday, monthNamed } from './date-words.ts';
import { BadCell } from './problems.ts';

export type DateOrder = 'DMY' | 'MDY' | 'YMD';

const TIME =
  /^(?:kl\.?\s*)?(\d\d?)(?:(?:[:.]|\s?h\s?)(\d\d)(?::00(?:\.0+)?)?)?\s*(?:([ap])\.?\s?m\.?|(h|uhr))?$/i;
/** What stands between a day and its time. */
const AT = /T|,?\s(?:(?:at|@|um|à|a las?|kl\.?)\s)?/;
const CLOCK = /\d\d?(?:(?::|\s?h\s?)\d\d.*|\.\d\d|(?:\.\d\d)?\s?(?:[ap]\.?\s?m\.?|h|uhr))/;
const TIME_AT_END = new RegExp(`(?:${AT.source})(${CLOCK.source})$`, 'i');
const NUMERIC = /^(\d{1,4})([-/.])\s?(\d\d?)\2\s?(\d{1,4})\.?$/;
const DAY_FIRST =
  /^(\d\d?)(?:st|nd|rd|th|er|º)?[-/. ]*(?:de |of )?(\p{L}{3,})[-/., ]+(?:del? )?(\d\d|\d{4})$/iu;
const MONTH_FIRST = /^(\p{L}{3,})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d\d|\d{4})$/iu;

const pad = (part: string | number): string => String(part).padStart(2, '0');

function dayFrom(year = '', month: string | number = '', day = ''): string | undefined {
  const iso = `${year.length === 2 ? `20${year}` : year}-${pad(month)}-${pad(day)}`;
  const isReal = /^\d{4}-\d\d-\d\d$/.test(iso) && new Date(iso).toJSON()?.startsWith(iso);
  return isReal ? iso : undefined;
}

/** A day whose spelling leaves no doubt about the order of its parts. */
function plainDay(text: string): string | undefined {
  const iso = /^(\d{4})(?:[-/.]\s?(\d\d?)[-/.]\s?(\d\d?)\.?|(\d\d)(\d\d))$/.exec(text);
  if (iso) return dayFrom(iso[1], iso[2] ?? iso[4], iso[3] ?? iso[5]);
  const dayFirst = DAY_FIRST.exec(text);
  if (dayFirst) return dayFrom(dayFirst[3], monthNamed(dayFirst[2]), dayFirst[1]);
  const monthFirst = MONTH_FIRST.exec(text);
  return monthFirst ? dayFrom(monthFirst[3], monthNamed(monthFirst[1]), monthFirst[2]) : undefined;
}

/** Each real day that three numbers can mean. Only with hyphens is 27-07-10 a habit anywhere. */
function readingsOf(text: string, order?: DateOrder): [DateOrder, string][] {
  const [, first, separator, second, third] = NUMERIC.exec(text) ?? [];
  if (!first || first.length > 2) return [];
  const readings: [DateOrder, string | undefined][] = [
    ['DMY', dayFrom(third, second, first)],
    ['MDY', dayFrom(third, first, second)],
    ['YMD', separator === '-' || order === 'YMD' ? dayFrom(first, second, third) : undefined],
  ];
  return readings.filter((it): it is [DateOrder, string] => it[1] !== undefined);
}

function split(text: string): { date: string; time?: string } {
  const whole = text.slice(0, 100).normalize().replace(/\s+/g, ' ');
  const time = TIME_AT_END.exec(whole);
  const date = whole.slice(0, time?.index);
  // "Mar" is a month before a day and a year, and a Tuesday before a whole date.
  const [first = '', word] = /^(\p{L}+)\.?,? /u.exec(date) ?? [];
  const hasWeekday = word && isWeekday(word) && !MONTH_FIRST.test(date);
  return { date: hasWeekday ? date.slice(first.length) : date, time: time?.[1] };
}

/** The order that this date proves its writer to use, if it does. */
export function orderShownBy(text: string): DateOrder | undefined {
  const [only, another] = readingsOf(split(text).date);
  return another ? undefined : only?.[0];
}

function readDay(text: string, order?: DateOrder): string {
  const readings = readingsOf(text, order);
  const days = unique(readings.map(([, day]) => day));
  // Nobody who writes dates with full stops puts the month first.
  const likely = order ?? (text.includes('.') ? 'DMY' : undefined);
  const day =
    plainDay(text) ?? (days.length > 1 ? new Map(readings).get(likely as 'DMY') : days[0]);
  if (day) return day;
  if (days.length === 0) throw new BadCell('is not a real day, written such as 2027-07-10.');
  throw new BadCell(
    `may be ${days.join(' or ')}. Say which with --date-order dmy, mdy or ymd (in GraphQL: ` +
      'dateOrder).',
  );
}

/** Returns "09:00". */
export function readTime(text: string): string {
  const [, hours, minutes, half, word] = TIME.exec(text) ?? [];
  const hour = Number(hours);
  const isReal = (half ? hour <= 12 : hour < 24 && (minutes ?? word)) && Number(minutes ?? 0) < 60;
  if (!isReal) throw new BadCell('needs a local time such as 09:00, with no seconds or offset.');
  const onDial = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  return `${pad(onDial)}:${minutes ?? '00'}`;
}

/** Returns "2027-07-10T09:00", or the day alone. `order` settles what could be read two ways. */
export function readDate(text: string, order?: DateOrder): string {
  const { date, time } = split(text);
  return readDay(date, order) + (time ? `T${readTime(time)}` : '');
}
