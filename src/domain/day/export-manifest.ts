import type { Context } from '../context/context.ts';
import { type Permission, ROLES } from '../context/permissions.ts';
import { emit } from '../events/emit.ts';
import { type Manifest, manifestOf } from './manifest.ts';

export interface ManifestRequest {
  departureId: string;
  /** The office makes it to hand on, so it holds only what a guide would get. */
  forGuide?: boolean | null;
}

function asGuide(ctx: Context): Context {
  const ofGuides: readonly Permission[] = ROLES.GUIDE;
  const permissions = ctx.actor.permissions.filter((it) => ofGuides.includes(it));
  return { ...ctx, actor: { ...ctx.actor, permissions } };
}

/** A manifest for a file, which leaves the system, and so goes on record. */
export async function manifestToExport(
  ctx: Context,
  { departureId, forGuide }: ManifestRequest,
): Promise<Manifest> {
  const manifest = await manifestOf(forGuide ? asGuide(ctx) : ctx, departureId);
  await emit(ctx, 'DATA_EXPORTED', { what: 'manifest', departureId: manifest.departure.id });
  return manifest;
}
