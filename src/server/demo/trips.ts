import type { z } from 'zod';
import type { rateInput } from '../../domain/catalog/rates.ts';
import type { tripInput } from '../../domain/catalog/trip-input.ts';
import { addDays } from '../../platform/calendar.ts';
import type { Library } from './library.ts';

/** All back until two days before, half until a day before, and then nothing. */
export const FLEXIBLE = {
  refundTiers: [
    { minutesBefore: 2880, refundPercent: '100' },
    { minutesBefore: 1440, refundPercent: '50' },
    { minutesBefore: 0, refundPercent: '0' },
  ],
  rescheduleMinutesBefore: 1440,
};

type Trip = z.input<typeof tripInput>;
type Rate = z.input<typeof rateInput>;

/** One fare for grown-ups, and a lower one for children. */
export function fares(adult: string, child: string, narrowing: Partial<Rate> = {}): Rate[] {
  return [
    { ...narrowing, price: adult },
    { ...narrowing, paxType: 'CHILD', price: child },
  ];
}

function goldenCircle({ vat, coach }: Library): Trip {
  return {
    name: 'Golden Circle',
    slug: 'golden-circle',
    code: 'GC',
    description:
      'A day by coach to the rift at Þingvellir, the hot springs of Geysir and Gullfoss.',
    meetingPoint: 'Bus stop 1, by the City Hall, Reykjavík',
    translations: [
      {
        language: 'is',
        name: 'Gullni hringurinn',
        description: 'Dagsferð um Þingvelli, að Geysi og Gullfossi.',
      },
    ],
    media: [{ url: 'https://nordurljos.example/gullfoss.jpg', caption: 'Gullfoss in winter' }],
    city: 'REYKJAVIK',
    category: 'day-tours',
    labels: ['family'],
    collections: ['first-visit'],
    lengthInMinutes: 480,
    bookingCutoffInMinutes: 60,
    rules: [{ times: ['09:00'], except: ['12-24', '12-25'], capacity: 48 }],
    products: [
      {
        name: 'Coach tour',
        seatMapId: coach,
        taxRateId: vat,
        variants: [
          {
            name: 'Classic',
            terms: FLEXIBLE,
            rates: [
              ...fares('12900', '6450'),
              { paxType: 'SENIOR', price: '10900' },
              ...fares('89.00', '44.50', { currency: 'EUR' }),
            ],
          },
          { name: 'With the Secret Lagoon', rates: fares('17900', '8950') },
        ],
      },
    ],
    groups: [
      {
        name: 'Extras',
        products: [
          { name: 'Lamb soup lunch', position: 1, taxRateId: vat, rates: fares('3200', '1600') },
          { name: 'Hotel pick-up', position: 2, rates: [{ basis: 'PER_BOOKING', price: '2000' }] },
        ],
      },
    ],
  };
}

function northernLights(today: string, { vat, minibus }: Library): Trip {
  const peak = { validFrom: addDays(today, 30), validTo: addDays(today, 60) };
  return {
    name: 'Northern lights by minibus',
    slug: 'northern-lights',
    description: 'We follow the clearest sky out of town, with blankets and hot chocolate.',
    meetingPoint: 'Bus stop 8, by Hallgrímskirkja, Reykjavík',
    translations: [{ language: 'is', name: 'Norðurljósaferð' }],
    city: 'REYKJAVIK',
    category: 'day-tours',
    labels: ['small-group'],
    collections: ['first-visit'],
    lengthInMinutes: 240,
    rules: [{ times: ['21:00'], months: [9, 10, 11, 12, 1, 2, 3] }],
    products: [
      {
        name: 'Seat',
        seatMapId: minibus,
        taxRateId: vat,
        rates: [...fares('14500', '7250'), ...fares('16500', '8250', peak)],
      },
    ],
  };
}

const FAMILY = [
  { paxType: 'ADULT', min: 2, max: 2 },
  { paxType: 'CHILD', min: 1, max: 2 },
];

/** Two trips on one boat, whose midday sailings overlap. */
function boatTrips({ vat, boat }: Library): Trip[] {
  const aboard = {
    city: 'HUSAVIK',
    category: 'day-tours',
    labels: ['wildlife', 'family'],
    meetingPoint: 'The ticket hut on Húsavík harbour',
    lengthInMinutes: 180,
  };
  const place = { poolId: boat, taxRateId: vat };
  const summer = { months: [5, 6, 7, 8, 9], except: ['06-17'] };
  return [
    {
      ...aboard,
      name: 'Whale watching in Skjálfandi Bay',
      slug: 'whale-watching',
      description: 'Three hours on an oak boat among humpbacks and white-beaked dolphins.',
      rules: [{ ...summer, times: ['09:00', '13:00'] }],
      childrenNeedAdult: true,
      products: [
        {
          ...place,
          name: 'Sailing',
          variants: [
            {
              name: 'Shared',
              terms: FLEXIBLE,
              rates: [...fares('11900', '5950'), { price: '29900', party: FAMILY }],
            },
            {
              name: 'The whole boat',
              position: 1,
              terms: { isPrivate: true },
              rates: [{ basis: 'PER_GROUP', price: '320000' }],
            },
          ],
        },
      ],
    },
    {
      ...aboard,
      name: 'Whales and sea angling',
      slug: 'sea-angling',
      description: 'Join the midday sailing with a rod. We grill the catch on the way home.',
      rules: [{ ...summer, times: ['13:00'], weekdays: ['FRIDAY', 'SATURDAY'] }],
      products: [{ ...place, name: 'Rod and place', capacity: 10, rates: fares('16900', '9900') }],
    },
  ];
}

function highlands(today: string, { addedVat }: Library): Trip {
  const party = (duration: number, small: string, large: string): Rate[] => [
    { basis: 'PER_GROUP', duration, maxPax: 3, price: small },
    { basis: 'PER_GROUP', duration, minPax: 4, maxPax: 6, price: large },
  ];
  return {
    name: 'Private super jeep to Þórsmörk',
    slug: 'thorsmork-jeep',
    description: 'Your own jeep and driver across the glacial rivers, with nights in a hut.',
    city: 'REYKJAVIK',
    category: 'multi-day',
    labels: ['small-group'],
    durations: [2, 3],
    bookingCutoffInDays: 3,
    departures: [10, 24, 38, 52].map((days) => ({
      startsAt: `${addDays(today, days)}T08:00`,
      capacity: 6,
    })),
    products: [
      {
        name: 'Jeep and driver',
        taxRateId: addedVat,
        rates: [...party(2, '260000', '310000'), ...party(3, '370000', '440000')],
      },
    ],
  };
}

function ringRoad(today: string, { vat }: Library): Trip {
  return {
    name: 'The Ring Road in eight days',
    slug: 'ring-road',
    description:
      'Round the island: the south coast, the glacier lagoon, the Eastfjords and Mývatn.',
    meetingPoint: 'BSÍ bus terminal, Reykjavík',
    city: 'REYKJAVIK',
    category: 'multi-day',
    series: 'round-iceland',
    length: 8,
    bookingCutoffInDays: 7,
    depositAmount: '60000',
    depositDayCount: 45,
    requiredFields: { client: { phone: true }, participant: { name: true, dateOfBirth: true } },
    departures: [{ startsAt: `${addDays(today, 90)}T08:30`, capacity: 18 }],
    groups: [
      {
        name: 'Room',
        minChoices: 1,
        maxChoices: 1,
        products: [
          {
            name: 'Bed in a twin room',
            capacity: 16,
            taxRateId: vat,
            rates: fares('389000', '290000'),
          },
          { name: 'Single room', capacity: 4, taxRateId: vat, rates: [{ price: '469000' }] },
        ],
      },
    ],
  };
}

/** The first is the one that GraphiQL's tour books. */
export function demoTrips(today: string, library: Library): Trip[] {
  return [
    goldenCircle(library),
    northernLights(today, library),
    ...boatTrips(library),
    highlands(today, library),
    ringRoad(today, library),
  ];
}
