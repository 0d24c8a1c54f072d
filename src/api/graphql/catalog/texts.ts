// The fields that most records in the catalogue have: texts in the reader's language, and media.

import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import type { TextField } from '../../../domain/catalog/texts.ts';
import {
  type Medium,
  mediaType,
  type Translation as Texts,
  textOf,
} from '../../../domain/catalog/texts.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

const Translation = builder.objectRef<Texts>('Translation').implement({
  description: "A record's texts in one further language.",
  fields: (t) => ({
    ...columns(t, {
      language: ['String!', 'The language tag.'],
      name: ['String', 'The name.'],
      description: ['String', 'The description.'],
      meetingPoint: ['String', "A trip's meeting point."],
      termsAndConditions: ['String', "A trip's or the workspace's terms."],
      waiver: ['String', "A trip's waiver."],
    }),
    outdated: t.stringList({
      description:
        'Its fields that are passed over until they are saved again, since the place that they name has changed.',
      resolve: ({ outdated }) => Object.keys(outdated ?? {}),
    }),
  }),
});

const MediaType = enumOf(mediaType);

const Media = builder.objectRef<Medium>('Media').implement({
  description: 'A picture, film or document that is hosted elsewhere.',
  fields: (t) => ({
    ...columns(t, { url: ['String!', 'Where it is.'], caption: ['String', 'What it shows.'] }),
    type: t.expose('type', { type: MediaType, description: 'What kind of file it is.' }),
  }),
});

export function textFields<
  F extends TextField,
  Parent extends Record<F, string | null> & { translations: unknown },
>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
  ...names: F[]
): Record<string, FieldRef<SchemaTypes>> {
  const texts = names.map((name) => [
    name,
    t.string({
      nullable: (name !== 'name') as true,
      description: "In the first wanted language that has it, or else in the workspace's own.",
      args: { language: t.arg.string({ description: 'Default: the Accept-Language header.' }) },
      resolve: (record, { language }, ctx) =>
        textOf(language ? { ...ctx, languages: [language] } : ctx, record, name),
    }),
  ]);
  return {
    ...Object.fromEntries(texts),
    translations: t.field({
      type: [Translation],
      description: 'Its texts in further languages.',
      resolve: ({ translations }) => translations as Texts[],
    }),
  };
}

export function languageField<Parent extends { language: string | null }>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
): FieldRef<SchemaTypes> {
  return t.string({
    description: "The guest's language as it was given, or else the workspace's.",
    resolve: ({ language }, _, ctx) => language ?? ctx.workspace.language,
  });
}

export function mediaField<Parent extends { media: unknown }>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
): FieldRef<SchemaTypes> {
  return t.field({
    type: [Media],
    description: 'Pictures and films, the cover first.',
    resolve: ({ media }) => media as Medium[],
  });
}
