// Labels, categories, collections and series: four kinds of name under which trips are grouped.
import { z } from 'zod';
import { type Tag, TagKind } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { parse, slug } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';
import { description, name, translations } from './texts.ts';

export const tagKind = z.enum(TagKind).meta({
  title: 'TagKind',
  description: 'A trip has any labels and collections, and at most one category and one series.',
});

const fields = z.object({
  slug: slug.describe('What trips and filters call it. Unique within its kind.'),
  name,
  description,
  translations,
});

export const tagInput = fields
  .extend({ kind: tagKind.describe('Label, category, collection or series.') })
  .meta({ title: 'TagInput' });

export const tagChanges = fields.partial().meta({ title: 'TagChanges' });

export function createTag(ctx: Context, input: z.input<typeof tagInput>): Promise<Tag> {
  const data = { ...parse(tagInput, input), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'tag.created', ({ db }) =>
    db.tag.create({ data }).catch(orTaken('slug', data.slug)),
  );
}

export function updateTag(
  ctx: Context,
  tagId: string,
  input: z.input<typeof tagChanges>,
): Promise<Tag> {
  const data = parse(tagChanges, input);
  return editRecord(ctx, 'tag', tagId, ({ db }, { id }) =>
    db.tag.update({ where: { id }, data }).catch(orTaken('slug', data.slug)),
  );
}
