import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import type { Field } from '../../kit/field.tsx';
import { addDays, count, today } from '../../kit/format.ts';
import { Card, Columns, Facts, Page } from '../../kit/page.tsx';
import { Empty } from '../../kit/states.tsx';
import { Status, statusOptions, Tag } from '../../kit/status.tsx';
import { Products } from './products.tsx';
import { Schedule } from './schedule.tsx';
import { TRIP, type Trip, updateTrip } from './trip-data.ts';
import { Needs, Pickups, Translations } from './trip-lists.tsx';

const ARCHIVE = graphql(`
  mutation ArchiveTrip($id: ID!, $archived: Boolean!) { archiveTrip(id: $id, archived: $archived) { id } }
`);
const ADD = graphql(`
  mutation AddDeparture($tripId: ID!, $departure: DepartureInput!) { addDepartures(tripId: $tripId, departures: [$departure]) { id } }
`);

type Fields = Field<Input<'TripChanges'>>[];

const TEXTS: Fields = [
  { name: 'name', label: 'Name', required: true },
  { name: 'description', label: 'Description', kind: 'long' },
  {
    name: 'meetingPoint',
    label: 'Meeting point',
    help: 'Guests who have booked are told of a change.',
  },
  { name: 'length', label: 'Days', kind: 'number', required: true, isHalf: true },
  { name: 'lengthInMinutes', label: 'Minutes, for a day trip', kind: 'number', isHalf: true },
];

const SELLING: Fields = [
  {
    name: 'visibility',
    label: 'Status',
    required: true,
    isHalf: true,
    options: statusOptions('PUBLIC', 'STAFF_ONLY', 'DRAFT'),
  },
  {
    name: 'bookingCutoffInMinutes',
    label: 'Booking closes, minutes before',
    kind: 'number',
    isHalf: true,
  },
  { name: 'minPartySize', label: 'Smallest party', kind: 'number', isThird: true },
  { name: 'maxPartySize', label: 'Largest party', kind: 'number', isThird: true },
  { name: 'minimumToRun', label: 'Runs with at least', kind: 'number', isThird: true },
  { name: 'childrenNeedAdult', label: 'Children need an adult', kind: 'toggle' },
  {
    name: 'pickupRequirement',
    label: 'A pick-up is',
    required: true,
    options: [
      ['OPTIONAL', 'Up to the guest'],
      ['BY_CUTOFF', 'Needed, and can be chosen later'],
      ['AT_BOOKING', 'Needed when booking'],
    ],
  },
  { name: 'termsAndConditions', label: 'Its own terms and conditions', kind: 'long' },
  { name: 'waiver', label: 'Waiver that each guest signs', kind: 'long' },
];

function edit(trip: Trip, title: string, fields: Fields): void {
  ask({
    title,
    fields,
    initial: trip as object,
    button: 'Save',
    submit: (_, { changed }) => updateTrip(trip, changed),
  });
}

function addDeparture({ id: tripId }: Trip): void {
  ask<Input<'DepartureInput'>>({
    title: 'Add one departure',
    fields: [
      { name: 'startsAt', label: 'Leaves', kind: 'dayAndTime', required: true, isHalf: true },
      { name: 'capacity', label: 'Places', kind: 'number', isHalf: true },
    ],
    button: 'Add',
    done: 'It is on the board.',
    submit: (departure) => send(ADD, { tripId, departure }),
  });
}

export function TripScreen(): ReactNode {
  const { id = '' } = useParams();
  const { trip, ...library } = useData(TRIP, { id, from: today(), to: addDays(today(), 27) });
  if (!trip)
    return (
      <Page title="Not found">
        <Empty title="There is no such trip" />
      </Page>
    );
  const aside = (
    <>
      <Card
        title="About"
        actions={[{ label: 'Edit', run: () => edit(trip, 'About the trip', TEXTS) }]}
      >
        <Facts
          of={[
            ['Meets at', trip.meetingPoint ?? 'Not given'],
            [
              'Lasts',
              trip.length > 1
                ? count(trip.length, 'day')
                : trip.lengthInMinutes && count(trip.lengthInMinutes, 'minute'),
            ],
            ['Time zone', trip.timeZone],
            [
              'Description',
              trip.description &&
                (trip.description.length > 200
                  ? `${trip.description.slice(0, 200)}…`
                  : trip.description),
            ],
          ]}
        />
      </Card>
      <Card
        title="Selling"
        actions={[{ label: 'Edit', run: () => edit(trip, 'How it is sold', SELLING) }]}
      >
        <Facts
          of={[
            [
              'Closes',
              trip.bookingCutoffInMinutes
                ? `${count(trip.bookingCutoffInMinutes, 'minute')} before`
                : 'As it leaves',
            ],
            ['Smallest party', trip.minPartySize],
            ['Largest party', trip.maxPartySize],
            ['Runs with', trip.minimumToRun],
            ['Terms', trip.termsAndConditions ? 'Its own' : "The workspace's"],
            ['Waiver', trip.waiver && 'Each guest signs one'],
          ]}
        />
      </Card>
      <Translations of={trip} />
    </>
  );
  return (
    <Page
      title={trip.name}
      badges={trip.archivedAt ? <Tag>Archived</Tag> : <Status of={trip.visibility} />}
      back={['Trips', '/trips']}
      actions={[
        {
          label: 'New booking',
          to: `/orders/new?trip=${id}`,
          needs: 'manageOrders',
          when: !trip.archivedAt,
        },
      ]}
      more={[
        { label: 'Add one departure', run: () => addDeparture(trip) },
        {
          label: trip.archivedAt ? 'Restore' : 'Archive',
          run: () => send(ARCHIVE, { id, archived: !trip.archivedAt }),
        },
      ]}
    >
      {trip.rateWarnings?.map((it) => (
        <Alert key={it} color="gray" role="status">
          {it}
        </Alert>
      ))}
      <Columns aside={aside}>
        <Schedule of={trip} />
        <Products of={trip} library={library} />
        <Pickups of={trip} library={library} />
        <Needs of={trip} />
      </Columns>
    </Page>
  );
}
