import type { ObjectRef } from '@pothos/core';
import {
  ALWAYS_REQUIRED,
  OPTIONAL_FIELDS,
  type RequiredFields as Required,
} from '../../../domain/workspaces/required-fields.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';

function switchesType(
  name: string,
  fields: readonly string[],
): ObjectRef<SchemaTypes, Record<string, boolean>> {
  return builder.objectRef<Record<string, boolean>>(name).implement({
    description: 'For each field, whether an order must give it.',
    fields: (t) =>
      Object.fromEntries(
        fields.map((field) => [
          field,
          t.exposeBoolean(field, { description: `Whether \`${field}\` must be given.` }),
        ]),
      ),
  });
}

const Client = switchesType('RequiredClientFields', [
  ...ALWAYS_REQUIRED,
  ...OPTIONAL_FIELDS.client,
]);
const Participant = switchesType('RequiredParticipantFields', OPTIONAL_FIELDS.participant);

export const RequiredFields = builder.objectRef<Required>('RequiredFields').implement({
  description: 'What a booking form must ask for.',
  fields: (t) => ({
    client: t.expose('client', { type: Client, description: 'Of the person who orders.' }),
    participant: t.expose('participant', { type: Participant, description: 'Of each traveller.' }),
  }),
});
