// Terms and waivers. The database keeps each wording once, so an order only names its version.

import { sha256 } from '../../platform/crypto.ts';
import type { Trip } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { line } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { batched } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import type { Translation } from './texts.ts';
import { textOf } from './texts.ts';

export interface Agreement {
  text: string;
  version: string;
}

export type AgreementKind = 'termsAndConditions' | 'waiver';

export const agreementVersion = line(40);

/** `keep_agreement_texts` makes the same version in SQL. */
function agreementOf(text: string): Agreement {
  return { text, version: sha256(text).slice(0, 20) };
}

type Owner = Record<AgreementKind, string | null> & { translations: unknown };

/** A trip's own terms take the place of the workspace's, in every language. */
function ownerOf({ workspace }: Context, trip: Trip, kind: AgreementKind): Owner | undefined {
  return [trip, { ...workspace, waiver: null }].find((it) => it[kind]);
}

/** As it is worded now, in the reader's language. Null where the trip has none. */
export function agreementOn(ctx: Context, trip: Trip, kind: AgreementKind): Agreement | null {
  const owner = ownerOf(ctx, trip, kind);
  const text = owner && textOf(ctx, owner, kind);
  return text ? agreementOf(text) : null;
}

/** Nobody agrees to a text that they were not shown, nor to one that has been replaced. */
export function demandPresentVersion(
  ctx: Context,
  trip: Trip,
  { kind, version, field }: { kind: AgreementKind; version: string; field: string },
): void {
  const owner = ownerOf(ctx, trip, kind);
  const texts = owner
    ? [owner, ...(owner.translations as Translation[])].map((it) => it[kind])
    : [];
  if (texts.some((text) => text && agreementOf(text).version === version)) return;
  const what = kind === 'waiver' ? 'waiver' : 'terms';
  const message = owner
    ? `That is not the present version of the ${what}. Show the present one, and ask again.`
    : `This trip has no ${what}.`;
  throw new WaypostError('TERMS_CHANGED', message, { field });
}

/** The text of a version that was accepted or signed. */
export const wordingOf = batched(async ({ db, workspace }, versions: string[]) => {
  const where = { workspaceId: workspace.id, version: { in: unique(versions) } };
  const rows = await db.agreementText.findMany({ where });
  return versions.map((wanted) => rows.find(({ version }) => version === wanted)?.text ?? '');
});
