// The columns of a file of gift certificates.
import type { Column } from '../../../platform/csv/columns.ts';
import { day, line, text } from '../../../platform/input.ts';
import { BUYER } from '../orders/buyer-columns.ts';
import { headed, moment, money } from '../orders/column-kinds.ts';
import { KEY, NOTE, ORDER } from '../orders/columns.ts';
import { MONEY } from '../orders/money-columns.ts';

export const CERTIFICATE = {
  code: headed(
    'Code',
    line(40),
    'Gift certificate code',
    'Gift card code',
    'Certificate code',
    'Voucher code',
    'Card number',
    'Gift card number',
    'Gift certificate',
    'Gift card',
    'Voucher',
    'Number',
  ),
  value: money(
    'Value',
    'Original value',
    'Initial value',
    'Original amount',
    'Initial balance',
    'Starting balance',
    'Amount',
  ),
  balance: money(
    'Balance',
    'Remaining balance',
    'Current balance',
    'Remaining value',
    'Remaining amount',
    'Remaining',
  ),
  spent: money('Spent', 'Amount used', 'Amount redeemed', 'Redeemed amount'),
  currency: MONEY.currency,
  status: headed('Status', line()),
  issuedAt: moment(
    'Issued at',
    'Issued on',
    'Issued',
    'Issue date',
    'Date issued',
    'Purchase date',
    'Created at',
    'Created',
    'Creation date',
    'Date',
  ),
  expiresOn: headed(
    'Expires on',
    day.nullable(),
    'Expires',
    'Expires at',
    'Expiry',
    'Expiry date',
    'Expiration date',
    'Valid until',
    'Valid to',
  ),
  recipientName: headed('Recipient', line(), 'Recipient name'),
  message: headed('Message', text(500)),
  language: ORDER.language,
  reference: KEY.reference,
  note: NOTE.forOffice,
};

export const CERTIFICATE_COLUMNS: Column[] = [
  ...Object.values(CERTIFICATE),
  ...Object.values(BUYER),
];
