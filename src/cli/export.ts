import { createWriteStream } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Context } from '../domain/context/context.ts';
import { exportGiftCertificates } from '../domain/spreadsheets/certificates/export-certificates.ts';
import { exportClients } from '../domain/spreadsheets/export-clients.ts';
import { exportJournal } from '../domain/spreadsheets/export-journal.ts';
import { departureIdOf, exportPassengers } from '../domain/spreadsheets/export-passengers.ts';
import { exportTrips } from '../domain/spreadsheets/export-trips.ts';
import { exportOrders } from '../domain/spreadsheets/orders/export-orders.ts';
import { describeError, StartupError } from '../platform/errors.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { inWorkspace } from './in-workspace.ts';

type Kind = 'trips' | 'clients' | 'orders' | 'gift-certificates' | 'passengers' | 'journal';

interface Flags {
  workspace?: string;
  output?: string;
  departure?: string;
  from?: string;
  to?: string;
}

async function* piecesOf(ctx: Context, kind: Kind, flags: Flags): AsyncGenerator<string> {
  const { departure = '', from, to } = flags;
  if (kind === 'trips') yield* exportTrips(ctx);
  else if (kind === 'clients') yield* exportClients(ctx);
  else if (kind === 'orders') yield* exportOrders(ctx);
  else if (kind === 'gift-certificates') yield* exportGiftCertificates(ctx);
  else if (kind === 'journal') yield* exportJournal(ctx, { from, to });
  else yield* exportPassengers(ctx, await departureIdOf(ctx, departure));
}

/** An export that fails leaves an earlier file whole. A link or a device is written through. */
async function save(pieces: AsyncIterable<string>, path: string): Promise<void> {
  const earlier = await lstat(path).catch(() => undefined);
  if (earlier && !earlier.isFile()) return pipeline(pieces, createWriteStream(path));
  return replaceFile(path, earlier?.mode, (file) => pipeline(pieces, file));
}

export function exportFile(kind: Kind, flags: Flags): Promise<void> {
  const { workspace, output, departure, from, to } = flags;
  if (kind !== 'journal' && (from || to)) {
    throw new StartupError('Only the journal takes --from and --to.');
  }
  if ((kind === 'passengers') !== Boolean(departure)) {
    throw new StartupError('A passenger list needs --departure, and no other export takes it.');
  }
  return inWorkspace(workspace, async (ctx) => {
    const pieces = piecesOf(ctx, kind, flags);
    try {
      await (output ? save(pieces, output) : pipeline(pieces, process.stdout, { end: false }));
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (!syscall) throw error;
      // A reader such as `head` may stop early.
      if (code !== 'EPIPE') throw new StartupError(`Cannot export: ${describeError(error)}`);
    }
  });
}
