// The columns for what an order has bought, and for its money.

import { code, day, integer, line, list, text } from '../../../platform/input.ts';
import { MAX_PARTICIPANTS, pieceCount } from '../../pricing/selection.ts';
import { CURRENCY, headed, moment, money } from './column-kinds.ts';

export const LINE = {
  product: headed('Product', line(), 'Ticket'),
  variant: headed('Variant', line(), 'Rate title', 'Rate', 'Option'),
  travellers: headed('For travellers', list(integer(1, MAX_PARTICIPANTS), MAX_PARTICIPANTS)),
  pieces: headed('Pieces', pieceCount),
  seats: headed('Seat labels', list(code, MAX_PARTICIPANTS), 'Seat', 'Seat numbers'),
  extras: headed('Extras', text(2000), 'Add-ons'),
  total: money('Line total', 'Item total'),
  unitPrice: money('Price per person', 'Unit price'),
  price: money('Price', 'Amount'),
};

export const MONEY = {
  currency: CURRENCY,
  total: money(
    'Total',
    'Total price with discount',
    'Total price',
    'Total amount',
    'Order total',
    'Order total amount',
    'Booking total',
    'Grand total',
    'Agreed price',
  ),
  pickupPrice: money('Pick-up price'),
  retail: money('Retail price'),
  commission: money('Commission', 'Commission amount'),
  paid: money('Paid', 'Amount paid', 'Paid amount', 'Total paid', 'Paid total', 'Deposit paid'),
  balance: money(
    'Balance',
    'Amount due',
    'Balance due',
    'Total due',
    'Outstanding',
    'Outstanding balance',
  ),
  standing: headed('Payment status', line(), 'Paid status'),
  refunded: money('Refunded', 'Amount refunded', 'Total refunded'),
  fee: money('Cancellation fee'),
  deposit: money('Agreed deposit'),
  balanceDueOn: headed('Balance due on', day, 'Balance due date', 'Due date'),
};

/** Each row may have one payment and one refund. */
export const PAYMENT = {
  amount: money('Payment amount'),
  at: moment('Paid at', 'Paid on', 'Payment date', 'Date paid', 'Paid date'),
  method: headed('Payment method', line(100), 'Payment type'),
  reference: headed('Payment reference', line(), 'Transaction ID'),
};

export const REFUND = {
  amount: money('Refund amount'),
  at: moment('Refunded at', 'Refund date'),
  method: headed('Refund method', line(100)),
};
