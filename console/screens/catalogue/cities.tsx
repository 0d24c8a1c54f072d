import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { workspace } from '../../api/session.ts';
import { RecordList } from '../../kit/record-list.tsx';
import { timeZones } from '../choices.ts';

const LIST = graphql(`
  query Cities($includeArchived: Boolean) {
    rows: cities(includeArchived: $includeArchived) { id archivedAt code name country timeZone }
  }
`);
const CREATE = graphql(`
  mutation CreateCity($input: CityInput!) { createCity(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdateCity($id: ID!, $input: CityChanges!) {
    updateCity(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchiveCity($id: ID!, $archived: Boolean!) {
    archiveCity(id: $id, archived: $archived) { id }
  }
`);

export function Cities(): ReactNode {
  return (
    <RecordList
      title="Cities"
      noun="city"
      about="Where trips start, by which resellers find them."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Code', cell: (it) => it.code },
        { title: 'Country', cell: (it) => it.country },
        { title: 'Time zone', isMinor: true, cell: (it) => it.timeZone },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        { name: 'code', label: 'Code', required: true, isHalf: true },
        { name: 'country', label: 'Country', required: true, isHalf: true },
        { name: 'timeZone', label: 'Time zone', required: true, options: timeZones() },
      ]}
      fresh={{ timeZone: workspace().timeZone }}
    />
  );
}
