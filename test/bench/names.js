// Made-up names for a shop's past. Surnames are as uneven as real ones: the one at rank r is on
// about one order in 10 r.
const SYLLABLES = `ber dal fen gar hol jon kes lin mül nor pet ras sol tor vik wen ak bri cas dro
  el fi gu ha is ko lé mo ny ot pa ru`.split(/\s+/);
const ENDINGS = ['son', 'er', 'dóttir', 'ez', 'ski', 'mann', 'ini'];

export const GIVEN_NAMES = `Anna Björn Carla David Emma Felix Greta Hugo Ines Jonas Karin Liam
  Maria Noah Olga Pablo Rosa Sven Tara Ugo Vera Wei Yuki`.split(/\s+/);

export const SURNAMES = Array.from({ length: 20_000 }, (_, rank) => {
  const mixed = ((rank + 1) * 7919) % 32_768;
  const name = [0, 5, 10].map((shift) => SYLLABLES[(mixed >> shift) % 32]).join('');
  return name[0].toUpperCase() + name.slice(1) + ENDINGS[rank % ENDINGS.length];
});
