import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query PickupPlaces($includeArchived: Boolean) {
    rows: pickupPlaces(includeArchived: $includeArchived) { id archivedAt name address description minutesBefore }
  }
`);
const CREATE = graphql(`
  mutation CreatePickupPlace($input: PickupPlaceInput!) { createPickupPlace(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdatePickupPlace($id: ID!, $input: PickupPlaceChanges!) {
    updatePickupPlace(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchivePickupPlace($id: ID!, $archived: Boolean!) {
    archivePickupPlace(id: $id, archived: $archived) { id }
  }
`);

export function PickupPlaces(): ReactNode {
  return (
    <RecordList
      title="Pick-up places"
      noun="pick-up place"
      about="Where guests can be fetched. Each trip chooses among them."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Address', cell: (it) => it.address },
        { title: 'Minutes before', isNumber: true, cell: (it) => it.minutesBefore },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        { name: 'address', label: 'Address', required: true },
        {
          name: 'description',
          label: 'Where to wait',
          help: 'Guests who have chosen the place are told of a change.',
        },
        {
          name: 'minutesBefore',
          label: 'Minutes before the departure',
          kind: 'number',
          required: true,
        },
      ]}
    />
  );
}
