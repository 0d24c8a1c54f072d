import type { Note } from '../../platform/database/client.ts';
import { id } from '../../platform/input.ts';
import { may } from '../context/actor.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { shownText } from '../orders/hidden-emails.ts';

type Subject = 'orderId' | 'clientId' | 'departureId';

function mayRead(ctx: Context, { forGuides, clientId }: Note): boolean {
  return forGuides || may(ctx, clientId ? 'viewClients' : 'manageOrders');
}

/** Oldest first, and only the notes and the addresses in them that the actor may read. */
function notesBy(subject: Subject): (ctx: Context, subjectId: string) => Promise<Note[]> {
  return childReader(subject, async (ctx, ids) => {
    const where = { [subject]: { in: ids } };
    const notes = await ctx.db.note.findMany({ where, orderBy: { id: 'asc' } });
    return notes
      .filter((note) => mayRead(ctx, note))
      .map((note) => ({ ...note, text: shownText(ctx, note.text) }));
  });
}

export const notesOnOrder = notesBy('orderId');
export const notesOnClient = notesBy('clientId');
export const notesOnDeparture = notesBy('departureId');

/** As it is stored. Null too for one that the actor may not read. */
export async function findNote(ctx: Context, noteId: string): Promise<Note | null> {
  const wanted = id.safeParse(noteId).data;
  if (!wanted) return null;
  const where = { id: wanted, workspaceId: ctx.workspace.id };
  const note = await ctx.db.note.findUnique({ where });
  return note && mayRead(ctx, note) ? note : null;
}
