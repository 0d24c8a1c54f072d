// The demo's minibus tour and its trek, with the people, vehicles and places that they need.

import type { z } from 'zod';
import { createPickupPlace } from '../../domain/catalog/pickups/places.ts';
import { createResource } from '../../domain/catalog/resources/resources.ts';
import type { tripInput } from '../../domain/catalog/trip-input.ts';
import type { Context } from '../../domain/context/context.ts';
import { addDays } from '../../platform/calendar.ts';
import type { Library } from './library.ts';
import { FLEXIBLE, fares } from './trips.ts';

type Trip = z.input<typeof tripInput>;

const PLACES = [
  {
    name: 'Hotel Borealis',
    address: 'Suðurlandsbraut 2, Reykjavík',
    minutesBefore: 30,
    rates: [{ price: '900' }],
  },
  { name: 'Bus stop 8', address: 'Hallgrímskirkja, Reykjavík', minutesBefore: 20 },
  { name: 'The old harbour', address: 'Geirsgata 11, Reykjavík', minutesBefore: 10 },
];

/** `guideId` is the user who guides. */
export async function minibusTour(ctx: Context, { vat }: Library, guideId: string): Promise<Trip> {
  await createResource(ctx, {
    name: 'Einar',
    kind: 'GUIDE',
    skills: ['GERMAN'],
    userId: guideId,
    weekdaysOff: ['MONDAY', 'TUESDAY'],
  });
  await createResource(ctx, { name: 'Salka', kind: 'GUIDE', skills: ['GERMAN', 'FRENCH'] });
  await createResource(ctx, { name: 'The little Ford', kind: 'MINIBUS', seats: 8 });
  await createResource(ctx, { name: 'The blue Sprinter', kind: 'MINIBUS', seats: 16 });
  const pickups = [];
  for (const place of PLACES)
    pickups.push({
      pickupPlaceId: (await createPickupPlace(ctx, { ...place, taxRateId: vat })).id,
    });
  return {
    name: 'The south coast, in German',
    slug: 'south-coast',
    description:
      'Two waterfalls, a glacier tongue and the black beach, with a German-speaking guide.',
    meetingPoint: 'Our office at Geirsgata 11, Reykjavík',
    translations: [{ language: 'de', name: 'Die Südküste im Minibus' }],
    city: 'REYKJAVIK',
    category: 'day-tours',
    labels: ['small-group'],
    lengthInMinutes: 600,
    rules: [{ times: ['08:30'], except: ['12-24', '12-25'] }],
    pickups,
    needs: [{ kind: 'GUIDE', skills: ['GERMAN'] }, { kind: 'MINIBUS' }],
    setUpMinutes: 45,
    minimumToRun: 2,
    products: [
      {
        name: 'Seat',
        taxRateId: vat,
        terms: FLEXIBLE,
        rates: [
          ...fares('21900', '10950'),
          ...fares('23900', '11950', { weekdays: ['SATURDAY', 'SUNDAY'] }),
        ],
      },
    ],
  };
}

export function trek(today: string, { vat }: Library): Trip {
  const ofEach = { level: 'ALL_CUSTOMER' } as const;
  const inputFields = [
    {
      ...ofEach,
      id: 'diet',
      name: 'What do you eat?',
      dataType: 'ENUM' as const,
      values: ['Everything', 'Vegetarian', 'Vegan'],
    },
    {
      ...ofEach,
      id: 'health',
      name: 'Anything that your guide should know?',
      dataType: 'STRING' as const,
      required: false,
    },
  ];
  return {
    name: 'Seven days through the highlands',
    slug: 'highland-trek',
    description:
      'From hut to hut, over rhyolite hills and black sands to the birch woods of Þórsmörk.',
    meetingPoint: 'BSÍ bus terminal, Reykjavík',
    city: 'REYKJAVIK',
    category: 'multi-day',
    labels: ['small-group'],
    length: 7,
    bookingCutoffInDays: 7,
    departures: [150, 164, 178].map((days) => ({
      startsAt: `${addDays(today, days)}T07:30`,
      capacity: 14,
    })),
    instalments: [
      { percent: '30', daysBefore: 90 },
      { percent: '25', daysBefore: 60 },
    ],
    depositDayCount: 30,
    termsAndConditions:
      'The route may change with the weather. You need travel insurance that covers mountain rescue.',
    waiver:
      'I am fit to walk for seven hours a day and to ford cold rivers, and I will follow my guide.',
    products: [
      {
        name: 'Trek, huts and meals',
        taxRateId: vat,
        terms: { inputFields },
        rates: [{ price: '349000' }, { price: '319000', minDaysAhead: 160 }],
      },
    ],
    groups: [
      {
        name: 'Extras',
        products: [
          {
            name: 'Bag, driven between huts',
            position: 1,
            taxRateId: vat,
            maxQuantity: 10,
            rates: [{ price: '14000' }],
          },
        ],
      },
    ],
  };
}
