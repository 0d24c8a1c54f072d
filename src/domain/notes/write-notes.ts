import { z } from 'zod';
import type { Note } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, parse, text } from '../../platform/input.ts';
import { departureById } from '../catalog/find-departures.ts';
import { clientById } from '../clients/find-clients.ts';
import { demand, may, notAuthorized } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { orderById } from '../orders/find-orders.ts';
import { findNote } from './find-notes.ts';

const noteText = text(5000).min(1, 'must not be empty.').describe('Plain text.');

export const noteInput = z
  .object({
    orderId: id.optional().describe('The order that it is on.'),
    clientId: id.optional().describe('Or the client.'),
    departureId: id.optional().describe('Or the departure.'),
    text: noteText,
    forGuides: z
      .boolean()
      .optional()
      .describe("Whether guides read it too. Default: false, but true for a guide's own."),
  })
  .meta({ title: 'NoteInput' });

export const noteChanges = z
  .object({
    text: noteText.optional(),
    forGuides: z.boolean().optional().describe('Whether guides read it too.'),
  })
  .meta({ title: 'NoteChanges' });

const SUBJECTS = [
  ['orderId', 'order', orderById],
  ['clientId', 'client', clientById],
  ['departureId', 'departure', departureById],
] as const;

/** The office writes any note. A guide writes only their own, which other guides read. */
function demandWritable(
  ctx: Context,
  note: Pick<Note, 'forGuides' | 'actorId'> & { clientId?: string | null },
): void {
  if (note.clientId) demand(ctx, 'viewClients', 'manageClients');
  else if (!may(ctx, 'manageOrders')) {
    demand(ctx, 'checkIn');
    if (!note.forGuides || note.actorId !== ctx.actor.id) throw notAuthorized();
  }
}

/** Events reach webhooks and templates, so they hold only ids. */
async function announced(tx: Context, name: EventName, note: Note): Promise<Note> {
  const subject = SUBJECTS.flatMap(([field]) => (note[field] ? [[field, note[field]]] : []));
  await emit(tx, name, { noteId: note.id, ...Object.fromEntries(subject) });
  return note;
}

export async function addNote(ctx: Context, input: z.input<typeof noteInput>): Promise<Note> {
  const given = parse(noteInput, input);
  const [subject, another] = SUBJECTS.filter(([field]) => given[field]);
  if (!subject) throw invalid('orderId', 'is required, or else clientId or departureId.');
  const [field, noun, find] = subject;
  if (another) throw invalid(another[0], `cannot stand beside ${field}.`);
  const data = {
    ...given,
    forGuides: given.forGuides ?? !(given.clientId || may(ctx, 'manageOrders')),
    workspaceId: ctx.workspace.id,
    actorId: ctx.actor.id,
    createdAt: ctx.clock.now(),
  };
  demandWritable(ctx, data);
  return transaction(ctx, async (tx) => {
    if (!(await find(tx, given[field] ?? ''))) throw notFound(field, noun);
    return announced(tx, 'NOTE_CREATED', await tx.db.note.create({ data }));
  });
}

/** Runs `work` on a note that the actor may change, and nobody else can meanwhile. */
function withNote(
  ctx: Context,
  noteId: string,
  work: (tx: Context, note: Note) => Promise<Note>,
): Promise<Note> {
  const wanted = parse(id, noteId, 'id');
  return transaction(ctx, async (tx) => {
    await tx.db.$executeRaw`
      SELECT FROM "Note" WHERE id = ${wanted}::uuid AND "workspaceId" = ${tx.workspace.id}::uuid
      FOR UPDATE`;
    const note = await findNote(tx, wanted);
    if (!note) throw notFound('id', 'note');
    demandWritable(tx, note);
    return work(tx, note);
  });
}

/** It keeps its author. */
export function updateNote(
  ctx: Context,
  noteId: string,
  input: z.input<typeof noteChanges>,
): Promise<Note> {
  const changes = parse(noteChanges, input);
  return withNote(ctx, noteId, async (tx, note) => {
    const { text: words = note.text, forGuides = note.forGuides } = changes;
    if (words === note.text && forGuides === note.forGuides) return note;
    demandWritable(tx, { ...note, forGuides });
    const data = { text: words, forGuides, editedAt: tx.clock.now() };
    return announced(tx, 'NOTE_UPDATED', await tx.db.note.update({ where: { id: note.id }, data }));
  });
}

export function deleteNote(ctx: Context, noteId: string): Promise<Note> {
  return withNote(ctx, noteId, async (tx, note) =>
    announced(tx, 'NOTE_DELETED', await tx.db.note.delete({ where: { id: note.id } })),
  );
}
