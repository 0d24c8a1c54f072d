import { z } from 'zod';
import { column } from '../../platform/csv/columns.ts';
import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import { notFound } from '../../platform/errors.ts';
import { decimal, localTime, parse } from '../../platform/input.ts';
import { toMajor } from '../../platform/money.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { mailboxOf } from '../clients/client-input.ts';
import { maySeePassports } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { partiesOn, productsOf } from '../day/parties.ts';
import { emit } from '../events/emit.ts';
import { hidesEmails } from '../orders/hidden-emails.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import { balanceOf } from '../orders/status.ts';

const TITLES = {
  code: 'Order',
  status: 'Status',
  name: 'Name',
  type: 'Pax type',
  products: 'Products',
  seats: 'Seats of the order',
  email: 'Email',
  phone: 'Phone',
  gender: 'Gender',
  dateOfBirth: 'Date of birth',
  nationality: 'Nationality',
  address: 'Address',
  passportNumber: 'Passport number',
  passportCountry: 'Passport country',
  passportExpiresOn: 'Passport expires',
  client: 'Booked by',
  clientEmail: 'Client email',
  clientPhone: 'Client phone',
  balance: 'Balance',
  currency: 'Currency',
};

const PASSENGER = Object.fromEntries(
  Object.entries(TITLES).map(([field, title]) => [
    field,
    column(title, field === 'balance' ? decimal : z.string()),
  ]),
);

const NO_PASSPORT = {
  dateOfBirth: null,
  passportNumber: null,
  passportCountry: null,
  passportExpiresOn: null,
};

const NO_EMAILS = { email: null, clientEmail: null };

/** The balance stands in an order's first row only, so that the column adds up. */
function rowsOf(ctx: Context, order: OrderSnapshot): Cells[] {
  const { contact } = order;
  return order.participants.map((participant, index) =>
    cellsOf(PASSENGER, {
      ...participant,
      code: order.code,
      status: order.status,
      products: productsOf(order, participant),
      seats: order.bookings.flatMap(({ seats }) => seats),
      client: `${contact.firstName} ${contact.lastName}`,
      clientEmail: mailboxOf(contact),
      clientPhone: contact.phone,
      balance: index === 0 ? toMajor(balanceOf(order), order.currency) : null,
      currency: order.currency,
      ...(hidesEmails(ctx, order) && NO_EMAILS),
    }),
  );
}

/** One row for each participant of the departure's live orders, in the order of booking. */
export async function* exportPassengers(ctx: Context, departureId: string): AsyncGenerator<string> {
  const departure = await requireDeparture(ctx, departureId, 'departureId');
  const orders = await partiesOn(ctx, departure.id);
  const shown = orders.map((order) => ({
    ...order,
    participants: order.participants.map((it) =>
      maySeePassports(ctx) ? it : { ...it, ...NO_PASSPORT },
    ),
  }));
  await emit(ctx, 'DATA_EXPORTED', { what: 'passengers', departureId: departure.id });
  yield* writeSheet(Object.values(PASSENGER), [shown.flatMap((it) => rowsOf(ctx, it))]);
}

/** For people, who have no id at hand: also takes golden-circle@2027-07-10T09:00. */
export async function departureIdOf({ db, workspace }: Context, name: string): Promise<string> {
  const [slug, time] = name.split('@');
  if (time === undefined) return name;
  const localStartsAt = parse(localTime, time.replace(' ', 'T'), 'departure');
  const where = { localStartsAt, trip: { workspaceId: workspace.id, slug } };
  const departure = await db.departure.findFirst({ where });
  if (!departure) throw notFound('departure', 'departure');
  return departure.id;
}
