// The guests' choice when a departure is called off, and the free second trip.

import { choiceInput, chooseForGuest, guestChoice } from '../../../domain/changes/guest-choice.ts';
import {
  giveSecondTrip,
  secondTripInput,
  secondTripOf,
} from '../../../domain/changes/second-trip.ts';
import { PromoCode } from '../catalog/promo-codes.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

const GuestChoice = enumOf(guestChoice);

builder.objectFields(Order, (t) => ({
  ...columns(t, {
    chooseUntil: ['DateTime', 'Set while its departure is called off and its guest may choose.'],
    creditOrderId: ['ID', 'The order of the gift certificate that its money became.'],
  }),
  choice: t.expose('choice', {
    type: GuestChoice,
    nullable: true,
    description: 'What was chosen when its departure was called off. With no answer, REFUND.',
  }),
  secondTrip: t.field({
    type: PromoCode,
    nullable: true,
    description: 'For staff: the code for a free second trip that its party was given.',
    permission: 'manageOrders',
    resolve: ({ id }, _, ctx) => secondTripOf(ctx, id),
  }),
}));

mutationsOf(Order, 'manageOrders').withInput(
  'chooseForGuest',
  'Moves, credits or refunds an order whose guest was left the choice.',
  choiceInput,
  chooseForGuest,
);

builder.mutationField('giveSecondTrip', (t) =>
  t.field({
    type: [PromoCode],
    description: 'Gives a party, or each of a departure, a code for one free trip.',
    permission: 'adjustPrices',
    args: { input: inputArg(t, secondTripInput) },
    resolve: (_, { input }, ctx) => giveSecondTrip(ctx, input),
  }),
);
