// What is put in the place of a valid value. None of it is an address that could be called.
import { hash } from 'node:crypto';

const NUL = 'a\0b';
const HALF_A_PAIR = 'a\ud800b';

/** Stands for lists inside lists, deeper than JSON.stringify can go. */
const BOTTOMLESS = '(bottomless)';

/** Longer than an index entry may be, also when it is compressed. */
const NOISE = Array.from({ length: 70 }, (_, i) => hash('sha256', `${i}`)).join('');

const TEXTS = [
  ...['', ' ', NUL, HALF_A_PAIR, 'a\r\nb', NOISE, NOISE.slice(0, 199), 'ß'.repeat(40), '🐋\u202e'],
  ...['__proto__', 'constructor', '{{#if', `%_'"\\`, '%E0%A4%A', '-1', '9'.repeat(30)],
  ...['0000-00', '9999-12', '02-30', '24:00'],
];

const DAYS = [
  ...['2027-02-30', '2027-13-01', '0000-01-01', '1900-01-01', '2199-12-31', '9999-12-31'],
  '+275760-09-13',
];

const daysAt = (...times) => DAYS.flatMap((day) => times.map((time) => `${day}T${time}`));

/** Names in the access matrix's world. Several are of a table's wrong kind of row. */
const OTHER_KINDS = `trip plan metered extra resoldVariant full order draft pending resold
  webhook sms`.split(/\s+/);

const NOT_TEXT = ['', NUL, HALF_A_PAIR, 0, { toString: 1 }, BOTTOMLESS];
const WHOLE_NUMBERS = [0, -1, 99, 1000, 1_000_000, 2 ** 31 - 1, -(2 ** 31), 2 ** 53, 1.5, 'NaN'];

const BY_KIND = {
  String: (valid) => [...TEXTS, `${valid}\0`, `${valid}\ud800`, { toString: 1 }],
  ID: (valid, world) => [
    ...['', 'x', NUL, HALF_A_PAIR, 0, `${valid}\n`, `{${valid}}`, valid.toUpperCase()],
    ...['0', '1', 'f'].map((digit) => valid.replace(/\w/g, digit)),
    ...OTHER_KINDS.flatMap((name) => world[name] ?? []),
  ],
  Int: () => WHOLE_NUMBERS,
  Float: () => [...WHOLE_NUMBERS, 1e308, -1e308, 5e-324],
  Decimal: () => [
    ...['0', '-1', '0.001', '100', '9999999999999.99', '9'.repeat(20), `0.${'0'.repeat(19)}1`],
    ...['1e3', 'NaN', 1e308, ...NOT_TEXT],
  ],
  Date: () => [...DAYS, ...NOT_TEXT],
  DateTime: () => [...daysAt('00:00:00+23:59', '23:59:59.9999999Z'), ...NOT_TEXT],
  LocalDateTime: () => [...daysAt('23:59'), '2027-07-10T24:00', ...NOT_TEXT],
  Value: () => [...TEXTS, ...DAYS, 1e308, true, ...NOT_TEXT],
  Boolean: () => [true, false, 'yes'],
  Enum: (_, __, { values }) => [...values, 'constructor'],
  Object: () => [{}, [], 'x', BOTTOMLESS],
  List: ([item]) => [[], [null], ...[2, 50, 1001].map((it) => Array(it).fill(item)), {}],
  JSON: () => [
    ...[{}, [], 'x', 1e308, { [NUL]: 1 }, { a: HALF_A_PAIR }, { a: BOTTOMLESS }],
    ...[{ toString: 1, toJSON: 1 }, JSON.parse('{ "__proto__": { "a": 1 } }')],
  ],
  Header: (valid) => [
    ...['', ',;=', '%00', '%E0%A4%A', '\xff\xfe', '__proto__', NOISE, '*;q=NaN', 'a-b-c-d'],
    ...[`${valid}%00`, `${valid}\xff`, `${valid}, ${valid}`],
  ],
};

/** Undefined leaves the place out. A scalar that is not known here is treated as text. */
export function oddValuesFor(shape, valid, world) {
  const values = (BY_KIND[shape.kind] ?? BY_KIND.String)(valid, world, shape);
  return [...values, null, ...(shape.isRequired === false ? [] : [undefined])];
}

export function asJson(value) {
  const depth = 20_000;
  return JSON.stringify(value)?.replace(`"${BOTTOMLESS}"`, '['.repeat(depth) + ']'.repeat(depth));
}

export const asText = (value) => (typeof value === 'string' ? value : JSON.stringify(value));

/** Unlike encodeURIComponent, it lets half a pair and a broken escape through. */
export function asUrlPart(value) {
  return (asText(value) ?? '')
    .split('\ud800')
    .map((part) => encodeURIComponent(part).replaceAll('%25', '%'))
    .join('%ED%A0%80');
}

export function asForm(fields) {
  return Object.entries(fields ?? {})
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]) => [value].flat().map((it) => `${name}=${asUrlPart(it)}`))
    .join('&');
}
