import {
  createPromoCode,
  promoCodeChanges,
  promoCodeInput,
  updatePromoCode,
} from '../../../domain/catalog/promo-codes.ts';
import type { RecordOf } from '../../../domain/catalog/records.ts';
import { convert } from '../../../platform/input.ts';
import { toPercent } from '../../../platform/money.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from './record-operations.ts';

export const PromoCode = builder.objectRef<RecordOf<'promoCode'>>('PromoCode').implement({
  description: 'A code that takes something off an order.',
  fields: (t) => ({
    ...columns(t, {
      ...RECORD_COLUMNS,
      code: ['String!', 'In upper case. Customers may type it in any.'],
      amountOff: ['Money', 'The discount as an amount.'],
      freePlaces: ['Int', 'So many travellers pay no fare.'],
      orderId: ['ID', 'The order whose party it gives a second trip.'],
      currency: ['String!', 'The currency of `amountOff`.'],
      validFrom: ['Date', 'The first day of use.'],
      validTo: ['Date', 'The last day of use.'],
      tripIds: ['[ID!]!', 'The trips that it is for. Empty: all.'],
      maxUses: ['Int', 'How many orders may use it. Null: any number.'],
      uses: ['Int!', 'How many orders use it. A cancelled one gives its use back.'],
    }),
    percentOff: t.field({
      type: 'Decimal',
      nullable: true,
      description: 'The discount as a percentage.',
      resolve: ({ rateOff }) => convert(rateOff, toPercent),
    }),
  }),
});

recordOperations('promoCode', PromoCode, asStored)
  .list('promoCodes', "The workspace's promo codes, but for second trips.", 'manageCatalog', {
    orderId: null,
  })
  .create(promoCodeInput, createPromoCode)
  .update(promoCodeChanges, updatePromoCode)
  .archive('It can no longer be used.');
