import { read, send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import type { Action } from '../../kit/actions.tsx';
import { ask } from '../../kit/ask.tsx';
import { bytesOf, download } from '../../kit/files.ts';
import { count, inWords } from '../../kit/format.ts';
import { tell } from '../../kit/problem.ts';
import { callOff, type Departure, moveAll, retime } from './departure-changes.tsx';
import type { Manifest } from './manifest.ts';

const PDF = graphql(`query ManifestPdf($id: ID!) { manifestPdf(departureId: $id) }`);
const CSV = graphql(`query ManifestCsv($id: ID!) { manifestCsv(departureId: $id) }`);
const RESOURCES = graphql(`query ResourceNames { resources { id name kind } }`);
const UPDATE = graphql(`
  mutation UpdateDeparture($id: ID!, $input: DepartureChanges!) { updateDeparture(id: $id, input: $input) { id } }
`);
const GUARANTEE = graphql(`mutation Guarantee($id: ID!) { guaranteeDeparture(id: $id) { id } }`);
const NO_SHOWS = graphql(`mutation MarkRest($id: ID!) { markRestAsNoShows(id: $id) { id } }`);
const ASSIGN = graphql(
  `mutation Assign($input: AssignResourceInput!) { assignResource(input: $input) { id } }`,
);
const WRITE = graphql(
  `mutation WriteToAll($input: TripEmailInput!) { sendTripEmail(input: $input) { id } }`,
);
const fileName = ({ trip, localStartsAt }: Departure): string =>
  `${trip.slug}-${localStartsAt.replace(':', '')}`;

export async function print(departure: Departure): Promise<void> {
  const { manifestPdf } = await read(PDF, { id: departure.id });
  download(`${fileName(departure)}.pdf`, bytesOf(manifestPdf), 'application/pdf');
}

export async function assign({ id: departureId, resources: own }: Departure): Promise<void> {
  const { resources } = await read(RESOURCES);
  const named = (it: (typeof resources)[number]): [string, string] => [
    it.id,
    `${it.name} (${inWords(it.kind)})`,
  ];
  ask<Omit<Input<'AssignResourceInput'>, 'departureId'>>({
    title: 'Change a guide or vehicle',
    fields: [
      {
        name: 'resourceId',
        label: 'Assign',
        required: true,
        options: resources.filter((it) => !own?.some(({ id }) => id === it.id)).map(named),
      },
      { name: 'inPlaceOfId', label: 'In place of', none: 'Nobody', options: own?.map(named) ?? [] },
    ],
    button: 'Assign',
    submit: (values) => send(ASSIGN, { input: { ...values, departureId } }),
  });
}

function writeToAll({ id: departureId }: Departure, parties: string): void {
  ask<{ message: string }>({
    title: 'Write to all',
    says: `It goes by mail to ${parties}, with the trip's time and place below it.`,
    fields: [{ name: 'message', label: 'Message', kind: 'long', required: true }],
    button: 'Send',
    async submit({ message }) {
      const { sendTripEmail } = await send(WRITE, { input: { departureId, message } });
      tell(`${count(sendTripEmail.length, 'mail is', 'mails are')} on the way.`);
    },
  });
}

function resize({ id, capacity }: Departure): void {
  ask<{ capacity: number | null }>({
    title: 'Change the capacity',
    fields: [
      {
        name: 'capacity',
        label: 'Places',
        kind: 'number',
        help: 'Left empty, it has no limit of its own.',
      },
    ],
    initial: { capacity },
    button: 'Save',
    submit: (input) => send(UPDATE, { id, input }),
  });
}

export function departureActions({ departure, parties: all, totals }: Manifest): Action[] {
  const { id, closed, calledOff } = departure;
  const [parties, hasGuests] = [count(all.length, 'booking'), all.length > 0];
  const hasLeft = new Date(departure.startsAt) <= new Date();
  const whileItRuns: Action[] = [
    {
      label: 'Write to all',
      needs: 'runActions',
      when: hasGuests,
      run: () => writeToAll(departure, parties),
    },
    { label: 'Change the capacity', needs: 'manageCatalog', run: () => resize(departure) },
    {
      label: closed ? 'Open for sale' : 'Close for sale',
      needs: 'manageCatalog',
      run: () => send(UPDATE, { id, input: { closed: !closed } }),
    },
    {
      label: 'Guarantee that it runs',
      needs: 'manageOrders',
      when: Boolean(departure.neededToRun),
      run: () => send(GUARANTEE, { id }),
    },
    {
      label: 'Mark the rest as no-shows',
      needs: 'checkIn',
      when: hasLeft && totals.checkedIn < totals.booked,
      run: () => send(NO_SHOWS, { id }),
    },
    {
      label: 'Change the time',
      needs: ['manageOrders', 'manageCatalog'],
      run: () => retime(departure),
    },
    {
      label: 'Move everyone',
      needs: ['manageOrders', 'manageCatalog'],
      when: hasGuests,
      run: () => moveAll(departure, parties),
    },
    {
      label: 'Call off',
      needs: ['cancelOrder', 'manageCatalog', 'refund'],
      isDanger: true,
      run: () => callOff(departure, parties),
    },
  ];
  const save = async (): Promise<void> =>
    download(`${fileName(departure)}.csv`, (await read(CSV, { id })).manifestCsv, 'text/csv');
  return [{ label: 'Download as a spreadsheet', run: save }, ...(calledOff ? [] : whileItRuns)];
}
