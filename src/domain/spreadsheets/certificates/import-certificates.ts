import { headingKey } from '../../../platform/csv/columns.ts';
import type { Sheet } from '../../../platform/csv/sheet.ts';
import type { GiftCertificate } from '../../../platform/database/client.ts';
import { toMajor } from '../../../platform/money.ts';
import type { Context } from '../../context/context.ts';
import { Draft } from '../draft.ts';
import type { ImportRun } from '../import-run.ts';
import { RowIndex } from '../import-run.ts';
import { importer } from '../importer.ts';
import { inTurn } from '../orders/in-turn.ts';
import type { RecordReading } from '../orders/reading.ts';
import { RecordRows, refuseRecord, wholeRecords } from '../orders/record-rows.ts';
import { Remarks } from '../orders/remarks.ts';
import { OrderBatch } from '../orders/write-orders.ts';
import type { RowBatch } from '../row-batch.ts';
import { CERTIFICATE, CERTIFICATE_COLUMNS } from './columns.ts';
import { codeIn, planCertificate } from './plan-certificate.ts';

async function indexCertificates(_: Context, sheet: Sheet): Promise<RowIndex> {
  const index = new RowIndex();
  await sheet.scan((row, cell) =>
    index.add(headingKey(cell(CERTIFICATE.code)) || `row ${row}`, row),
  );
  return index;
}

/** By these codes, in any of the spellings under which a certificate is spent. */
async function storedUnder(
  { db, workspace }: Context,
  codes: string[],
): Promise<Map<string, GiftCertificate>> {
  const found = await db.$queryRaw<(GiftCertificate & { wanted: string })[]>`
    SELECT wanted, c.* FROM unnest(${codes}::text[]) wanted, LATERAL (
      SELECT * FROM "GiftCertificate"
      WHERE plain_code(code) = plain_code(wanted) AND "workspaceId" = ${workspace.id}::uuid
      ORDER BY code <> wanted LIMIT 1
    ) c`;
  return new Map(found.map(({ wanted, ...certificate }) => [wanted, certificate]));
}

/** Only its last day follows the file, since it may have been spent here. */
function revised(
  stored: GiftCertificate,
  { rows, remarks }: RecordReading,
): Draft<GiftCertificate> {
  const draft = new Draft(stored);
  const expiresOn = rows.rowWith(CERTIFICATE.expiresOn)?.get(CERTIFICATE.expiresOn);
  if (expiresOn !== undefined) draft.set('expiresOn', expiresOn);
  const balance = rows.amount(CERTIFICATE.balance, stored.currency) ?? stored.balance;
  const left = `${toMajor(stored.balance, stored.currency)} ${stored.currency}`;
  remarks.push(
    balance === stored.balance
      ? 'Here already.'
      : `Here already, and keeps its balance of ${left}.`,
  );
  return draft;
}

async function importBatch(
  run: ImportRun,
  batch: RowBatch,
  now: Date,
  remarks: Remarks,
): Promise<void> {
  const { tx } = run;
  const records = wholeRecords(batch);
  const stored = await storedUnder(
    tx,
    records.flatMap(([row]) => row?.get(CERTIFICATE.code) ?? []),
  );
  const fresh = new OrderBatch();
  const drafts: Draft<GiftCertificate>[] = [];
  for (const all of records) {
    const reading: RecordReading = { ctx: tx, rows: new RecordRows(all), now, remarks: [] };
    try {
      const code = codeIn(reading);
      const known = stored.get(code);
      if (known) drafts.push(revised(known, reading));
      else fresh.add(planCertificate(reading, code));
      remarks.addAll(reading);
    } catch (error) {
      refuseRecord(error);
    }
  }
  if (run.problems.count > 0) return;
  await fresh.write(tx);
  run.count('GiftCertificate', { created: fresh.size, updated: 0 });
  await run.save('GiftCertificate', drafts);
}

/** Creates the certificates of a file that are not here yet, known by their codes. It sends nothing. */
export const importGiftCertificates = importer({
  event: 'GIFT_CERTIFICATES_IMPORTED',
  layout: () => ({ columns: CERTIFICATE_COLUMNS, keys: [CERTIFICATE.code] }),
  index: indexCertificates,
  transaction: inTurn,
  async apply(run) {
    const [now, remarks] = [run.tx.clock.now(), new Remarks()];
    for await (const batch of run.batches()) await importBatch(run, batch, now, remarks);
    run.warn(remarks.notes);
  },
});
