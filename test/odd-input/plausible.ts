// A value for a field that the valid call leaves out, good enough for its neighbours to be read.
// A field that is not named here gets one by its kind.
import { SECRET, TWILIO } from '../access/matrix/world.ts';
import { all, rule } from '../automations/steps.ts';
import { DKIM } from '../support/dkim.ts';

const BY_KIND = {
  Int: 1,
  Float: 1,
  Boolean: true,
  Decimal: '1',
  Date: '2027-07-10',
  DateTime: '2027-01-20T12:00:00Z',
  LocalDateTime: '2027-08-02T09:00',
  Value: '1',
};

/** The first pattern that fits the field's name and kind wins. A list's item has the list's name. */
const byName = (w) => [
  [/^(\w*[eE]mail|\w+rAddress|emailAddress|to|b?cc|absolute|recipient) String/, 'odd@example.com'],
  [/^\w*[pP]hone\w* String/, '+3545550102'],
  [/^(url|href|logoUrl) String/, w.shop.site.receiver.url],
  [/^host String/, '127.0.0.1'],
  [/^port Int/, w.shop.site.smtp.port],
  [/^currency\w* String/, 'EUR'],
  [/^\w*[cC]ountry String/, 'IS'],
  [/^(language|locales?) String/, 'is'],
  [/^timeZone String/, 'Atlantic/Reykjavik'],
  [/^(type|paxType|unitId|id) String/, 'ADULT'],
  [/^(times|departingAt) String/, '09:00'],
  [/^except String/, '06-17'],
  [/^month String/, '2027-07'],
  [/^color String/, 'teal'],
  [/^roles? String/, 'GUIDE'],
  [/^events? String/, 'ORDER_CONFIRMED'],
  [/^(content|base64) String/, btoa('Name,Price\nWalk,25')],
  [/^contentType String/, 'text/plain'],
  [/^encoding String/, 'utf-8'],
  [/^relative String/, 'data.to'],
  [/^headerPrefix String/, 'X-Itsy'],
  [/^(secret|hmacKey) String/, SECRET.replace(/[^\da-f]/g, '')],
  [/^giftCertificateCode String/, w.giftCode],
  [/^after String/, w.order],
  [/^availabilityIds? String/, w.departure],
  [/^optionId /, w.variant],
  [/^partnerId /, w.sparePartner],
  [/^dateOfBirth /, '1990-01-01'],
  [/^operator Enum/, 'EQUAL'],
  [/^twilio Object/, TWILIO],
  [/^privateKey String/, DKIM.privateKey],
  [/^email Object/, { subject: 'Hi', text: 'Hi' }],
  [/^recipient Object/, { relative: 'data.to' }],
  [/^files Object/, { filename: 'a.txt', content: 'YQ==' }],
  [/^triggers Object/, { event: 'ORDER_CONFIRMED' }],
  [/^action Object/, { name: 'Draft', code: 'draft', email: { subject: 'Hi', text: 'Hi' } }],
  [/^filter JSON/, all(rule('data.sum', 'Exact', 'a'))],
  [/^data JSON/, { to: 'odd@example.com' }],
  [
    /^dispatchers JSON/,
    { id: 'bot', dispatcher_type: 'Telegram', brand_id: 'A', config: { token: '1:a' } },
  ],
  [
    /^templates JSON/,
    {
      id: 'hello',
      event_types: ['SignedUp'],
      event_filter: all(rule('data.sum', 'Exact', 'a')),
      subscribers: ['1001'],
      context: { recipient: { Absolute: '1002' } },
      config: { messages: [{ message_type: 'Html', message_data: 'Hi' }] },
    },
  ],
];

export function plausible(name: string, shape, world) {
  const known = byName(world).find(([pattern]) => pattern.test(`${name} ${shape.kind}`));
  if (known) return known[1];
  if (shape.kind === 'ID') {
    const named = world[name.replace(/Ids?$/, '')];
    return typeof named === 'string' ? named : world.trip;
  }
  if (shape.kind === 'Enum') return shape.values[0];
  if (shape.kind === 'List') return [plausible(name, shape.item, world)];
  if (shape.kind !== 'Object') return BY_KIND[shape.kind] ?? 'one';
  const required = Object.entries(shape.fields).filter(([, it]) => it.isRequired);
  return Object.fromEntries(required.map(([key, it]) => [key, plausible(key, it, world)]));
}
