import { read } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { switchTo } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import { LANGUAGES, timeZones } from '../choices.ts';

const CREATE = graphql(`
  mutation CreateWorkspace($input: WorkspaceInput!) { createWorkspace(input: $input) { slug } }
`);

/** For the server's administrator. */
export function addWorkspace(): void {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  ask<Input<'WorkspaceInput'>>({
    title: 'Add a workspace',
    says: "A workspace is one operator's business. Its short name and currency cannot be changed later.",
    fields: [
      { name: 'name', label: 'Name', required: true, isHalf: true },
      {
        name: 'slug',
        label: 'Short name',
        required: true,
        isHalf: true,
        help: 'Such as fjord-tours.',
      },
      { name: 'email', label: 'Email', kind: 'email', required: true, isHalf: true },
      { name: 'currency', label: 'Currency', required: true, isHalf: true, help: 'Such as EUR.' },
      {
        name: 'timeZone',
        label: 'Time zone',
        required: true,
        isHalf: true,
        options: timeZones(timeZone),
      },
      { name: 'language', label: 'Language', required: true, isHalf: true, options: LANGUAGES },
    ],
    initial: { timeZone, language: 'en' },
    button: 'Add',
    submit: async (input) => switchTo((await read(CREATE, { input })).createWorkspace.slug),
  });
}
