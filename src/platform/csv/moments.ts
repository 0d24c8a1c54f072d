// When something happened, as systems log it: with seconds, and perhaps an offset.

const TAIL =
  /(\d:\d\d)(?::([0-5]\d)(?:[.,]\d+)?)?(\s*[ap]\.?m\.?)?\s*(Z|UTC|GMT|[+-][01]\d:?[0-5]\d)?$/i;

/** Returns "2027-07-10T09:00:30", with "Z" or "+02:00" if the text has an offset, or the day alone. */
export function readMoment(text: string, readDate: (text: string) => string): string {
  const tail = TAIL.exec(text.slice(0, 100));
  if (!tail) return readDate(text);
  const [, time, seconds = '00', half = '', zone = ''] = tail;
  const offset = /^[a-z]/i.test(zone) ? 'Z' : zone.replace(/(\d\d):?(\d\d)/, '$1:$2');
  return `${readDate(text.slice(0, tail.index) + time + half)}:${seconds}${offset}`;
}
