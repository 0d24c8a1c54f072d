// Arguments that many fields share.

import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import type { z } from 'zod';
import { notifyInput } from '../../../domain/events/emit.ts';
import type { SortRequest, Sorts } from '../../../platform/sorting.ts';
import type { SchemaTypes } from './builder.ts';
import { inputOf } from './inputs.ts';

interface Builder {
  arg: ArgBuilder<SchemaTypes>;
}

type Argument<T> = ArgumentRef<SchemaTypes, T>;
type Optional<T> = Argument<T | null | undefined>;

export function idArg(t: Builder, description: string): Argument<string> {
  return t.arg.id({ required: true, description });
}

export function inputArg<S extends z.ZodObject>(t: Builder, schema: S): Argument<z.input<S>> {
  const description = schema.meta()?.title?.endsWith('Changes')
    ? 'What to change. A field that is left out stays as it is, and null clears one.'
    : 'The details.';
  return t.arg({ type: inputOf(schema), required: true, description }) as Argument<z.input<S>>;
}

export function filterArg<S extends z.ZodObject>(t: Builder, schema: S): Optional<z.input<S>> {
  const description = 'Conditions, all of which must hold.';
  return t.arg({ type: inputOf(schema), description }) as Optional<z.input<S>>;
}

export function pageArgs(
  t: Builder,
  max = 100,
): { first: Optional<number>; after: Optional<string> } {
  return {
    first: t.arg.int({ description: `How many to return: 25 by default, ${max} at most.` }),
    after: t.arg.string({ description: 'The `endCursor` of the page before.' }),
  };
}

export function sortArg(t: Builder, { schema }: Sorts): Optional<SortRequest> {
  const description = 'Another order than the usual. Send it with every page.';
  return t.arg({ type: inputOf(schema), description }) as Optional<SortRequest>;
}

export function archivedArgs(t: Builder): { includeArchived: Optional<boolean> } {
  return { includeArchived: t.arg.boolean({ description: 'For staff: archived ones too.' }) };
}

export function currencyArg(t: Builder): Optional<string> {
  return t.arg.string({ description: "The price list. Default: the workspace's currency." });
}

export function notifyArg(t: Builder): Optional<boolean> {
  return t.arg.boolean({ description: notifyInput.description });
}
