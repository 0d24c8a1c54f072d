import type { Column } from '../../../platform/csv/columns.ts';
import { CLIENT, CLIENT_PARTS } from '../client-columns.ts';

/** As in a file of clients, under a booking's headings too. */
function ofBuyer<V>(known: Column<V>, ...more: string[]): Column<V> {
  return { ...known, standIns: [...(known.standIns ?? []), ...more] };
}

export const BUYER = {
  name: ofBuyer(
    CLIENT_PARTS.name,
    'Customer full name',
    'Contact',
    'Contact name',
    'Client',
    'Guest',
    'Guest name',
    'Lead traveller',
    'Lead traveler',
    'Buyer',
    'Buyer name',
    'Purchaser',
  ),
  ...CLIENT,
  email: {
    ...ofBuyer(CLIENT.email, 'Buyer email', 'Purchaser email'),
    schema: CLIENT.email.schema.optional(),
  },
  phone: ofBuyer(CLIENT.phone, 'Customer mobile', 'Contact phone', 'Buyer phone'),
};
