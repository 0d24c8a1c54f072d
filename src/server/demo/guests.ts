// Made-up guests. The same ones come at every first start.
import type { Contact } from '../../domain/clients/client-input.ts';

const HOMES = [
  ['DE', '+49 171 555 0', 'Lena Jonas Katrin Tobias Mia', 'Müller Schäfer Weiß Krüger Becker'],
  ['US', '+1 415 555 0', 'Emily Jake Olivia Marcus Zoe', 'Carter O’Brien Nguyen Brooks Rivera'],
  ['FR', '+33 6 3998 0', 'Chloé Théo Inès Hugo Léa', 'Lefèvre Dubois Moreau Girard Faure'],
  ['GB', '+44 7700 900', 'Amelia Harry Priya Owen Isla', 'Hughes Patel Walsh Clarke Fraser'],
  ['ES', '+34 600 000 ', 'Lucía Pablo Marta Iñigo Sofía', 'García Núñez Ortega Peña Vidal'],
  [
    'IS',
    '+354 555 0',
    'Þóra Sigrún Ása Hekla Védís',
    'Jónsdóttir Ólafsdóttir Árnadóttir Pálsdóttir Hólm',
  ],
] as const;

/** A sequence of chances that is the same every time. */
export class Dice {
  #state = 2027;

  /** From `least` to `most`. */
  roll(least: number, most: number): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return least + (this.#state % (most - least + 1));
  }

  hits(percent: number): boolean {
    return this.roll(1, 100) <= percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.roll(0, choices.length - 1)] as T;
  }
}

export interface Party {
  client: Contact;
  participants: { type: string; name: string }[];
}

export function partyOf(dice: Dice, most: number): Party {
  const [country, prefix, given, family] = dice.pick(HOMES);
  const names = given.split(' ');
  const [first, lastName] = [dice.roll(0, names.length - 1), dice.pick(family.split(' '))];
  const size = Math.min(dice.pick([1, 2, 2, 2, 3, 4, 4, 5]), most);
  const firstName = names[first] as string;
  const mailbox = `${firstName}.${lastName}`
    .normalize('NFD')
    .replace('Þ', 'Th')
    .replace('ß', 'ss')
    .replace(/[^a-z.]/gi, '')
    .toLowerCase();
  const phone = prefix + dice.roll(100, 199);
  return {
    client: { firstName, lastName, country, phone, email: `${mailbox}@guests.example` },
    participants: Array.from({ length: size }, (_, at) => ({
      type: at < 2 || dice.hits(30) ? 'ADULT' : 'CHILD',
      name: `${names[(first + at) % names.length]} ${lastName}`,
    })),
  };
}
