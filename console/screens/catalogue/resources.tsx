import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { inWords } from '../../kit/format.ts';
import { RecordList } from '../../kit/record-list.tsx';
import { WEEKDAYS } from '../choices.ts';

const LIST = graphql(`
  query Resources($includeArchived: Boolean) {
    rows: resources(includeArchived: $includeArchived) { id archivedAt name kind seats skills weekdaysOff }
  }
`);
const CREATE = graphql(`
  mutation CreateResource($input: ResourceInput!) { createResource(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdateResource($id: ID!, $input: ResourceChanges!) {
    updateResource(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchiveResource($id: ID!, $archived: Boolean!) {
    archiveResource(id: $id, archived: $archived) { id }
  }
`);

export function Resources(): ReactNode {
  return (
    <RecordList
      title="Guides and vehicles"
      noun="guide or vehicle"
      about="A departure takes free ones with its first booking."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Kind', cell: (it) => inWords(it.kind) },
        { title: 'Skills', isMinor: true, cell: (it) => it.skills.join(', ') },
        { title: 'Seats', isNumber: true, cell: (it) => it.seats },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        {
          name: 'kind',
          label: 'Kind',
          required: true,
          isHalf: true,
          help: 'As trips ask for it: GUIDE, MINIBUS.',
        },
        { name: 'seats', label: 'Seats', kind: 'number', isHalf: true },
        { name: 'skills', label: 'Skills', kind: 'words', help: 'With commas between them.' },
        { name: 'weekdaysOff', label: 'Off every', kind: 'several', options: WEEKDAYS },
      ]}
    />
  );
}
