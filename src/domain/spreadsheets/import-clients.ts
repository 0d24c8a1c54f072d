import { newId } from '../../platform/crypto.ts';
import { unguardText } from '../../platform/csv/formulas.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import type { Client } from '../../platform/database/client.ts';
import { storedSpelling } from '../../platform/typed/mailbox.ts';
import type { Context } from '../context/context.ts';
import { CLIENT, CLIENT_COLUMNS, CLIENT_PARTS } from './client-columns.ts';
import { contactIn } from './contact-in.ts';
import { Draft } from './draft.ts';
import { type ImportRun, RowIndex } from './import-run.ts';
import { importer } from './importer.ts';

type ClientDraft = Draft<Pick<Client, 'id'> & Partial<Client>>;

function draftOf(tx: Context, email: string, rows: Row[], stored?: Client): ClientDraft {
  const record = stored ?? { id: newId(), workspaceId: tx.workspace.id, createdAt: tx.clock.now() };
  const draft: ClientDraft = new Draft<ClientDraft['record']>(record, !stored);
  for (const row of rows) draft.take(row, CLIENT, { ...contactIn(row, stored), email });
  for (const field of ['firstName', 'lastName'] as const) {
    if (stored || draft.record[field]) continue;
    const isUnsplit = rows[0]?.get(CLIENT_PARTS.name);
    if (isUnsplit)
      rows[0]?.refuse(CLIENT_PARTS.name, 'needs a first and a last name, with a space between.');
    else rows[0]?.refuse(CLIENT[field], 'is required for a new client.');
  }
  return draft;
}

async function importBatch(run: ImportRun, batch: Map<string, Row[]>): Promise<void> {
  const { db, workspace } = run.tx;
  for (const row of batch.get('') ?? []) row.refuse(CLIENT.email, 'is required.');
  batch.delete('');
  const found = await db.$queryRaw<(Client & { wanted: string })[]>`
    SELECT c.*, wanted FROM unnest(${[...batch.keys()]}::text[]) AS wanted, LATERAL (
      SELECT * FROM clients_at(${workspace.id}::uuid, false, wanted)
      WHERE mailbox(email) = mailbox(wanted) LIMIT 1
    ) c`;
  const stored = new Map(found.map(({ wanted, ...client }) => [wanted, client]));
  const drafts = [...batch].map(([email, rows]) => draftOf(run.tx, email, rows, stored.get(email)));
  const created = await run.save('Client', drafts);
  const merged = await db.$queryRaw<{ wanted: string; email: string }[]>`
    SELECT wanted, c.email FROM unnest(${[...batch.keys()]}::text[]) AS wanted
    JOIN "ClientAlias" a ON mailbox(a.email) = mailbox(wanted)
      AND a."workspaceId" = ${workspace.id}::uuid AND NOT a.sandbox
    JOIN "Client" c ON c.id = a."clientId" AND mailbox(c.email) <> mailbox(wanted)`;
  for (const { wanted, email } of merged)
    batch.get(wanted)?.[0]?.refuse(CLIENT.email, `was merged into ${email}. Use that one.`);
  // An order has made one of these clients meanwhile, so that one is to be updated instead.
  if (run.problems.count === 0 && created < batch.size - stored.size) await importBatch(run, batch);
}

async function indexClients(_: Context, sheet: Sheet): Promise<RowIndex> {
  const index = new RowIndex();
  await sheet.scan((row, cell) => {
    index.add(storedSpelling(unguardText(cell(CLIENT.email))), row);
  });
  return index;
}

/** Creates or updates clients, known by their email addresses. */
export const importClients = importer({
  event: 'CLIENTS_IMPORTED',
  layout: () => ({ columns: CLIENT_COLUMNS, keys: [CLIENT.email] }),
  index: indexClients,
  async apply(run) {
    for await (const batch of run.batches()) await importBatch(run, batch.byKey());
  },
});
