import { z } from 'zod';

/** The details that a booking form may leave out, unless the operator requires them. */
export const OPTIONAL_FIELDS = {
  client: ['phone', 'uniqueId', 'address', 'country'],
  participant: [
    'name',
    'email',
    'phone',
    'gender',
    'nationality',
    'address',
    'dateOfBirth',
    'passportNumber',
    'passportCountry',
    'passportExpiresOn',
  ],
} as const;

export const ALWAYS_REQUIRED = ['firstName', 'lastName', 'email'] as const;

export type ClientField = (typeof OPTIONAL_FIELDS.client)[number];
export type ParticipantField = (typeof OPTIONAL_FIELDS.participant)[number];

export interface RequiredFields {
  client: Record<ClientField | (typeof ALWAYS_REQUIRED)[number], boolean>;
  participant: Record<ParticipantField, boolean>;
}

function switches<F extends string>(fields: readonly F[], title: string) {
  const entries = fields.map((field) => [
    field,
    z.boolean().optional().describe(`Whether \`${field}\` must be given.`),
  ]);
  const shape = Object.fromEntries(entries) as Record<F, z.ZodOptional<z.ZodBoolean>>;
  return z.object(shape).meta({ title }).optional();
}

export const requiredFieldsInput = z
  .object({
    client: switches(OPTIONAL_FIELDS.client, 'RequiredClientFieldsInput').describe(
      'Of the person who orders.',
    ),
    participant: switches(OPTIONAL_FIELDS.participant, 'RequiredParticipantFieldsInput').describe(
      'Of each traveller.',
    ),
  })
  .meta({ title: 'RequiredFieldsInput' });

/** Pass the workspace and then the trip: for each field, the last that mentions it decides. */
export function requiredFieldsOf(...holders: { requiredFields: unknown }[]): RequiredFields {
  const layers = holders.map((it) => it.requiredFields as z.output<typeof requiredFieldsInput>);
  const all = (fields: readonly string[], required: boolean): object =>
    Object.fromEntries(fields.map((field) => [field, required]));
  return {
    client: Object.assign(
      all(ALWAYS_REQUIRED, true),
      all(OPTIONAL_FIELDS.client, false),
      ...layers.map(({ client }) => client),
    ),
    participant: Object.assign(
      all(OPTIONAL_FIELDS.participant, false),
      ...layers.map(({ participant }) => participant),
    ),
  };
}
