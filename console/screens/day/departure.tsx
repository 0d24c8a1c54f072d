import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { useData } from '../../api/data.ts';
import { useLive } from '../../api/live.ts';
import { count, inWords, localOf, longDay, money, signOf, time } from '../../kit/format.ts';
import { Notes } from '../../kit/notes.tsx';
import { Card, Columns, Facts, Figures, Page, Small, To } from '../../kit/page.tsx';
import { Status, Tag } from '../../kit/status.tsx';
import { Table } from '../../kit/table.tsx';
import { assign, departureActions, print } from './departure-actions.tsx';
import { Flags } from './departure-parts.tsx';
import { detailsOf, guestName, MANIFEST, type Manifest, type Party } from './manifest.ts';
import { WaitingList } from './waiting-list.tsx';

function Guests({ of: { guests, notes } }: { of: Party }): ReactNode {
  return (
    <>
      {guests.map((guest, at) => (
        <div key={guest.participantId}>
          {guestName(guest, at)} {guest.admittedAt && <Tag tone="good">In</Tag>}
          {guest.noShowAt && <Tag tone="bad">No-show</Tag>}{' '}
          {guest.needsWaiver && <Tag tone="note">No waiver</Tag>}{' '}
          <span className="small">{[inWords(guest.paxType), ...detailsOf(guest)].join(' · ')}</span>
        </div>
      ))}
      {notes.map(({ id, text }) => (
        <div key={id} className="small typed">
          Note: {text}
        </div>
      ))}
    </>
  );
}

function Parties({ of }: { of: Party[] }): ReactNode {
  return (
    <Card title="Manifest">
      <Table
        rows={of}
        empty={['Nobody has booked yet']}
        columns={[
          {
            title: 'Party',
            cell: (it) => (
              <>
                <To href={`/orders/${it.orderId}`}>{it.name}</To>{' '}
                {it.status === 'PENDING' && <Status of={it.status} />}
                <Small>{[it.code, it.reseller].filter(Boolean).join(' · ')}</Small>
                <Small>{it.phone}</Small>
                {it.lacksPickup ? (
                  <Tag tone="note">No pick-up chosen</Tag>
                ) : (
                  <Small>{it.pickup?.name}</Small>
                )}
              </>
            ),
          },
          { title: 'Guests', cell: (it) => <Guests of={it} /> },
          {
            title: 'Owes',
            isNumber: true,
            cell: ({ balanceDue }) => balanceDue && signOf(balanceDue) > 0 && money(balanceDue),
          },
        ]}
      />
    </Card>
  );
}

function Pickups({ of: { stops, departure } }: { of: Manifest }): ReactNode {
  return (
    <Card title="Pick-ups">
      <Table
        rows={stops}
        empty={['Nobody is picked up']}
        columns={[
          {
            title: 'Time',
            cell: ({ pickup }) => (
              <span className="whole">{time(localOf(pickup.at, departure.trip.timeZone))}</span>
            ),
          },
          {
            title: 'Place',
            cell: ({ pickup }) => (
              <>
                {pickup.name}
                <Small>{pickup.address}</Small>
              </>
            ),
          },
          { title: 'Parties', cell: (it) => it.parties.map(({ name }) => name).join(', ') },
          { title: 'Guests', isNumber: true, cell: (it) => it.travellers },
        ]}
      />
    </Card>
  );
}

function Crew({ of: { departure } }: { of: Manifest }): ReactNode {
  const lacking = departure.missingResources?.map(({ kind, count: n, skills }) =>
    [count(n, kind.toLowerCase()), ...skills].join(', '),
  );
  return (
    <Card
      title="Guides and vehicles"
      actions={[
        {
          label: 'Change',
          needs: 'manageOrders',
          when: Boolean(departure.booked || departure.held),
          run: () => assign(departure),
        },
      ]}
    >
      <Facts
        of={[
          ...(departure.resources ?? []).map(({ kind, name }): [string, string] => [
            inWords(kind),
            name,
          ]),
          ['Lacks', departure.lacksResources && lacking?.join('; ')],
          [
            'Assigned',
            !departure.resources?.length && !departure.lacksResources && 'With the first booking',
          ],
        ]}
      />
    </Card>
  );
}

export function DepartureScreen(): ReactNode {
  const { id = '' } = useParams();
  const { manifest } = useData(MANIFEST, { id });
  const { departure, totals } = manifest;
  const day = departure.localStartsAt.slice(0, 10);
  useLive(day);
  const counts = (all: typeof totals.paxTypes): ReactNode[] =>
    all.map((it) => (
      <div key={it.name}>
        {it.count} × {it.name}
      </div>
    ));
  const aside = (
    <>
      <Card title="Details">
        <Facts
          of={[
            ['Meets at', departure.trip.meetingPoint],
            [
              'Minimum',
              departure.trip.minimumToRun &&
                `${departure.trip.minimumToRun}${departure.isGuaranteed ? ', guaranteed to run' : ''}`,
            ],
            ['Capacity', departure.capacity ?? 'No limit of its own'],
            ['Held', totals.held || null],
            [
              'Guests',
              totals.paxTypes.length > 0 &&
                counts(totals.paxTypes.map((it) => ({ ...it, name: inWords(it.name) }))),
            ],
            ['Products', totals.products.length > 0 && counts(totals.products)],
            ['Waivers', totals.waiversMissing > 0 && `${totals.waiversMissing} not signed`],
          ]}
        />
      </Card>
      {Boolean(departure.trip.needs?.length) && <Crew of={manifest} />}
      <Notes notes={manifest.notes} on={{ departureId: id }} />
    </>
  );
  return (
    <Page
      title={departure.trip.name}
      about={`${longDay(day)}, ${time(departure.localStartsAt)}`}
      badges={
        <Group>
          <Flags of={departure} />
        </Group>
      }
      back={['That day', `/today?day=${day}`]}
      actions={[
        {
          label: 'Check in',
          to: `/departures/${id}/check-in`,
          needs: 'checkIn',
          isPrimary: true,
          when: !departure.calledOff,
        },
        {
          label: 'New booking',
          to: `/orders/new?trip=${departure.trip.id}&day=${day}&departure=${id}`,
          needs: 'manageOrders',
          when: !departure.calledOff,
        },
        { label: 'Print', run: () => print(departure) },
      ]}
      more={departureActions(manifest)}
    >
      <Columns aside={aside}>
        <Figures
          of={[
            ['Booked', totals.booked],
            ['Free places', departure.remaining ?? 'No limit'],
            ['Checked in', totals.checkedIn],
            ['To collect', totals.owed.map(money).join(', ') || 'Nothing'],
          ]}
        />
        <Parties of={manifest.parties} />
        {manifest.stops.length > 0 && <Pickups of={manifest} />}
        {Boolean(departure.waiting) && <WaitingList departureId={id} />}
      </Columns>
    </Page>
  );
}
