import type { ReactNode } from 'react';
import { send } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { may } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import { moment, nameOf } from '../../kit/format.ts';
import { Card, Small } from '../../kit/page.tsx';
import { PagedTable } from '../../kit/table.tsx';

const WAITING = graphql(`
  query Waiting($departureId: ID!, $after: String) {
    page: waitingList(filter: { departureId: $departureId, statuses: [WAITING] }, after: $after) {
      nodes { id position places createdAt contact { firstName lastName email } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const REMOVE = graphql(`mutation RemoveEntry($id: ID!) { removeWaitingListEntry(id: $id) { id } }`);

function remove(id: string, name: string): void {
  const says = `${name} loses their place in line, and is not told.`;
  ask({
    title: 'Take off the waiting list',
    says,
    button: 'Take off',
    isDanger: true,
    submit: () => send(REMOVE, { id }),
  });
}

export function WaitingList({ departureId }: { departureId: string }): ReactNode {
  if (!may('manageOrders')) return null;
  return (
    <Card title="Waiting list">
      <PagedTable
        query={WAITING}
        variables={{ departureId }}
        empty={['Nobody is waiting']}
        columns={[
          { title: 'In line', cell: (it) => it.position },
          {
            title: 'Name',
            cell: ({ contact }) => (
              <>
                {nameOf(contact)}
                <Small>{contact.email}</Small>
              </>
            ),
          },
          { title: 'Since', isMinor: true, cell: (it) => moment(it.createdAt) },
          { title: 'Places', isNumber: true, cell: (it) => it.places },
        ]}
        menu={{
          nameOf: (it) => nameOf(it.contact),
          actionsOf: ({ id, contact }) => [
            { label: 'Take off the list', isDanger: true, run: () => remove(id, nameOf(contact)) },
          ],
        }}
      />
    </Card>
  );
}
