// What the demo's trips refer to.
import { createCity } from '../../domain/catalog/cities.ts';
import { createPaxType, updatePaxType } from '../../domain/catalog/pax-types.ts';
import { createPool } from '../../domain/catalog/pools.ts';
import { createSeatMap } from '../../domain/catalog/seat-maps.ts';
import { createTag } from '../../domain/catalog/tags.ts';
import { createTaxRate } from '../../domain/catalog/tax-rates.ts';
import { paxTypesOf } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';

export type Library = Record<'vat' | 'addedVat' | 'boat' | 'coach' | 'minibus', string>;

const AGES: Record<string, { minAge: number; maxAge?: number }> = {
  ADULT: { minAge: 16 },
  CHILD: { minAge: 2, maxAge: 15 },
  INFANT: { minAge: 0, maxAge: 1 },
};

const CITIES = [
  { code: 'REYKJAVIK', name: 'Reykjavík', latitude: 64.1466, longitude: -21.9426 },
  { code: 'HUSAVIK', name: 'Húsavík', latitude: 66.0449, longitude: -17.3389 },
];

const TAGS = [
  ['LABEL', 'family', 'Family friendly', 'Fjölskylduvænt'],
  ['LABEL', 'wildlife', 'Wildlife', 'Dýralíf'],
  ['LABEL', 'small-group', 'Small group', 'Lítill hópur'],
  ['CATEGORY', 'day-tours', 'Day tours', 'Dagsferðir'],
  ['CATEGORY', 'multi-day', 'Multi-day adventures', 'Lengri ferðir'],
  ['COLLECTION', 'first-visit', 'For a first visit', 'Fyrsta heimsóknin'],
  ['SERIES', 'round-iceland', 'Round Iceland', 'Hringferðir'],
] as const;

/** Letters stand for seats from the left; a space is the aisle. */
function seatGrid(rows: number, letters: string, frontSurcharge?: string) {
  return Array.from({ length: rows }, (_, index) => index + 1).flatMap((row) =>
    [...letters].flatMap((letter, index) => {
      const isWindow = index === 0 || index === letters.length - 1;
      const seat = {
        row,
        column: index + 1,
        label: `${row}${letter}`,
        characteristics: [isWindow ? 'WINDOW' : 'AISLE'],
        rates:
          row === 1 && frontSurcharge
            ? [{ price: frontSurcharge }, { paxType: 'CHILD', price: '0' }]
            : [],
      };
      return letter === ' ' ? [] : [seat];
    }),
  );
}

export async function loadLibrary(ctx: Context): Promise<Library> {
  for (const { id, code } of await paxTypesOf(ctx)) await updatePaxType(ctx, id, AGES[code] ?? {});
  await createPaxType(ctx, { code: 'SENIOR', name: 'Senior', minAge: 67 });
  for (const city of CITIES) {
    await createCity(ctx, { ...city, country: 'IS', timeZone: 'Atlantic/Reykjavik' });
  }
  for (const [kind, slug, name, icelandic] of TAGS) {
    await createTag(ctx, { kind, slug, name, translations: [{ language: 'is', name: icelandic }] });
  }
  const vat = await createTaxRate(ctx, { name: 'VAT 11%', percent: '11' });
  const addedVat = await createTaxRate(ctx, { name: 'VAT 24%', percent: '24', included: false });
  const boat = await createPool(ctx, { name: 'The oak boat Hafdís', capacity: 40 });
  const coach = await createSeatMap(ctx, { name: 'Coach', seats: seatGrid(12, 'AB CD', '1500') });
  const minibus = await createSeatMap(ctx, {
    name: 'Minibus',
    selectionMode: 'AUTOMATIC',
    seats: seatGrid(6, 'AB C'),
  });
  return {
    vat: vat.id,
    addedVat: addedVat.id,
    boat: boat.id,
    coach: coach.id,
    minibus: minibus.id,
  };
}
