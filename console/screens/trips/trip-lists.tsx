// A trip's pick-ups, the guides and vehicles that it needs, and its translations.
import type { ReactNode } from 'react';
import type { Input } from '../../api/graphql.ts';
import { workspace } from '../../api/session.ts';
import type { Option } from '../../kit/field.tsx';
import { inWords, languageName } from '../../kit/format.ts';
import { ListCard } from '../../kit/list-card.tsx';
import { Tag } from '../../kit/status.tsx';
import { LANGUAGES, named } from '../choices.ts';
import { type Library, type Trip, updateTrip } from './trip-data.ts';

export function Pickups({ of: trip, library }: { of: Trip; library: Library }): ReactNode {
  const stopOf = ({
    pickupPlaceId,
  }: Input<'TripPickupInput'>): Trip['pickups'][number] | undefined =>
    trip.pickups.find((it) => it.pickupPlaceId === pickupPlaceId);
  return (
    <ListCard<Input<'TripPickupInput'>>
      title="Pick-ups"
      noun="pick-up"
      items={trip.pickups.map(({ pickupPlaceId, ownMinutesBefore }) => ({
        pickupPlaceId,
        minutesBefore: ownMinutesBefore,
      }))}
      fields={[
        {
          name: 'pickupPlaceId',
          label: 'Place',
          required: true,
          options: named(library.pickupPlaces),
          help: 'Places are added under Catalogue, Pick-up places.',
        },
        {
          name: 'minutesBefore',
          label: 'Minutes before the departure',
          kind: 'number',
          help: "Left empty: the place's usual time.",
        },
      ]}
      removing="It is no longer offered. Guests who have chosen it keep it."
      save={(pickups) => updateTrip(trip, { pickups })}
      empty={['Guests come to the meeting point']}
      columns={[
        { title: 'Place', cell: (it) => stopOf(it)?.name },
        { title: 'Minutes before', isNumber: true, cell: (it) => stopOf(it)?.minutesBefore },
      ]}
    />
  );
}

export function Needs({ of: trip }: { of: Trip }): ReactNode {
  return (
    <ListCard<Input<'ResourceNeedInput'>>
      title="Each departure needs"
      noun="need"
      items={trip.needs ?? []}
      fields={[
        {
          name: 'kind',
          label: 'Kind',
          required: true,
          isHalf: true,
          help: 'Such as GUIDE or MINIBUS.',
        },
        { name: 'count', label: 'How many', kind: 'number', isHalf: true },
        { name: 'skills', label: 'With the skills', kind: 'words' },
      ]}
      fresh={{ kind: 'GUIDE', count: 1 }}
      removing="Departures are then sold without one."
      save={(needs) => updateTrip(trip, { needs })}
      empty={['No guide or vehicle']}
      columns={[
        { title: 'Kind', cell: (it) => `${it.count} × ${inWords(it.kind)}` },
        { title: 'Skills', cell: (it) => it.skills?.join(', ') },
      ]}
    />
  );
}

export function Translations({ of: trip }: { of: Trip }): ReactNode {
  const own = trip.translations.map(({ language }): Option => [language, languageName(language)]);
  const options = [
    ...new Map([...LANGUAGES.filter(([it]) => it !== workspace().language), ...own]),
  ];
  // Saved again with the others, an outdated meeting point would be back in use.
  const items = trip.translations.map(({ outdated, ...texts }) =>
    outdated.length > 0 ? { ...texts, meetingPoint: null } : texts,
  );
  const isOutdated = (tag: string): boolean =>
    trip.translations.some((it) => it.language === tag && it.outdated.length > 0);
  return (
    <ListCard<Input<'TranslationInput'>>
      title="Translations"
      noun="translation"
      items={items}
      fields={[
        { name: 'language', label: 'Language', required: true, options },
        { name: 'name', label: 'Name' },
        { name: 'meetingPoint', label: 'Meeting point' },
        { name: 'description', label: 'Description', kind: 'long' },
        {
          name: 'termsAndConditions',
          label: 'Terms and conditions',
          kind: 'long',
          when: Boolean(trip.termsAndConditions),
        },
        { name: 'waiver', label: 'Waiver', kind: 'long', when: Boolean(trip.waiver) },
      ]}
      removing="Its texts cannot be brought back."
      save={(translations) => updateTrip(trip, { translations })}
      empty={['None yet']}
      columns={[
        {
          title: 'Language',
          cell: ({ language }) => (
            <>
              {languageName(language)}{' '}
              {isOutdated(language) && <Tag tone="note">The meeting point has changed</Tag>}
            </>
          ),
        },
        { title: 'Name', cell: (it) => it.name },
      ]}
    />
  );
}
