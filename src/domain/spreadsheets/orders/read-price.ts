// The price that was agreed.

import type { Row } from '../../../platform/csv/row.ts';
import { convert } from '../../../platform/input.ts';
import { sum } from '../../../platform/money.ts';
import { listPriceOf } from '../../pricing/charges.ts';
import type { Traveller } from '../../pricing/party.ts';
import { placeTakers } from '../../pricing/party.ts';
import type { RateCriteria } from '../../pricing/rate-choice.ts';
import { PARTY } from './columns.ts';
import { LINE, MONEY } from './money-columns.ts';
import type { FileLine } from './read-lines.ts';
import type { FileParty } from './read-party.ts';
import type { RecordReading } from './reading.ts';
import { amountIn } from './record-rows.ts';

export interface AgreedPrice {
  total: bigint;
  /** What each line cost, where the file says that of all. */
  weights?: bigint[];
}

const SAY_WHICH = `Map it to "${MONEY.total.title}", "${LINE.total.title}" or "${LINE.unitPrice.title}".`;

/** A bare "Price" is what its row costs, unless it may as well be the order's or one traveller's. */
function checkPrice(
  { rows }: RecordReading,
  lines: FileLine[],
  party: FileParty,
  criteria: RateCriteria,
): void {
  const prices = rows.all.flatMap((row) => amountIn(row, LINE.price, criteria.currency) ?? []);
  const [price, another] = prices;
  const [line] = lines;
  if (!price || !line) return;
  const size = placeTakers(party.travellers).length;
  const [first = party.travellers[0] as Traveller] = placeTakers(party.travellers);
  const isFare = listPriceOf({ ...line, travellers: [first], field: '' }, criteria) === price;
  const isAll =
    listPriceOf({ ...line, travellers: party.travellers, field: '' }, criteria) === price;
  if (another === undefined && size > 1 && isFare && !isAll)
    throw rows.misfit(LINE.price, `may be for one traveller or for all ${size}. ${SAY_WHICH}`);
  if (
    another !== undefined &&
    prices.every((it) => it === price) &&
    !(isFare && prices.length === size)
  )
    throw rows.misfit(LINE.price, `may be for each row or for the whole order. ${SAY_WHICH}`);
}

function costOf(row: Row, heads: number, currency: string): bigint | undefined {
  const each = amountIn(row, LINE.unitPrice, currency);
  return (
    amountIn(row, LINE.total, currency) ??
    convert(each, (it) => it * BigInt(heads)) ??
    amountIn(row, LINE.price, currency)
  );
}

export function readPrice(
  reading: RecordReading,
  lines: FileLine[],
  party: FileParty,
  criteria: RateCriteria,
): AgreedPrice {
  const { rows } = reading;
  const { currency } = criteria;
  const total = rows.amount(
    MONEY.total,
    currency,
    `Amounts that add up belong in "${LINE.total.title}".`,
  );
  if (total === undefined) checkPrice(reading, lines, party, criteria);
  const costs = new Map<Row, bigint>();
  for (const row of rows.all) {
    const line = lines.find((it) => it.rows.includes(row));
    const isShared = line && line.rows.length > 1;
    const indexes = (isShared && party.ofRow.get(row)) || line?.indexes || [];
    const heads =
      row.get(PARTY.quantity) ??
      line?.quantity ??
      indexes.filter((at) => party.travellers[at]?.type.takesPlace).length;
    const cost = costOf(row, heads, currency);
    if (cost !== undefined) costs.set(row, cost);
  }
  if (total === undefined && costs.size === 0)
    throw rows.misfit(MONEY.total, 'is required: the price that was agreed, with tax.');
  const isItemised = lines.every((line) => line.rows.some((row) => costs.has(row)));
  return {
    total: total ?? sum([...costs.values()]),
    weights: isItemised
      ? lines.map((it) => sum(it.rows.map((row) => costs.get(row) ?? 0n)))
      : undefined,
  };
}
