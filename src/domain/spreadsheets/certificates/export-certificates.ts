import type { Column } from '../../../platform/csv/columns.ts';
import type { Cells } from '../../../platform/csv/write-sheet.ts';
import { cellsOf, writeSheet } from '../../../platform/csv/write-sheet.ts';
import type { GiftCertificate, Order } from '../../../platform/database/client.ts';
import { toMajor } from '../../../platform/money.ts';
import type { Context } from '../../context/context.ts';
import { emit } from '../../events/emit.ts';
import type { ExternalReference } from '../../orders/order-input.ts';
import { USABLE } from '../../payments/gift-certificates.ts';
import { BUYER } from '../orders/buyer-columns.ts';
import { buyerCells, momentCell } from '../orders/order-cells.ts';
import { CERTIFICATE, CERTIFICATE_COLUMNS } from './columns.ts';

const NOT_WRITTEN: Column[] = [CERTIFICATE.spent, CERTIFICATE.status, CERTIFICATE.note, BUYER.name];

function cellsOfCertificate(
  ctx: Context,
  { order, ...certificate }: GiftCertificate & { order: Order },
): Cells {
  const { amount, balance, currency, issuedAt } = certificate;
  const [own] = order.externalReferences as ExternalReference[];
  return [
    ...cellsOf(CERTIFICATE, {
      ...certificate,
      value: toMajor(amount, currency),
      balance: toMajor(balance, currency),
      issuedAt: momentCell(ctx, issuedAt),
      language: order.language,
      reference: own?.reference,
    }),
    ...buyerCells(order),
  ];
}

async function* pagesOf(ctx: Context): AsyncGenerator<Cells[]> {
  const where = {
    workspaceId: ctx.workspace.id,
    sandbox: false,
    issuedAt: { not: null },
    ...USABLE,
  };
  let page: (GiftCertificate & { order: Order })[] = [];
  do {
    page = await ctx.db.giftCertificate.findMany({
      where: { ...where, id: { gt: page.at(-1)?.id } },
      include: { order: true },
      orderBy: { id: 'asc' },
      take: 1000,
    });
    yield page.map((it) => cellsOfCertificate(ctx, it));
  } while (page.length > 0);
}

/** Those that have been issued, and whose purchase stands, with their codes and what is left. */
export async function* exportGiftCertificates(ctx: Context): AsyncGenerator<string> {
  await emit(ctx, 'DATA_EXPORTED', { what: 'gift-certificates' });
  yield* writeSheet(
    CERTIFICATE_COLUMNS.filter((it) => !NOT_WRITTEN.includes(it)),
    pagesOf(ctx),
  );
}
