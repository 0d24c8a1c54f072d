import { read } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import type { Field, Option } from '../../kit/field.tsx';
import { otherDepartures } from '../day/other-departures.ts';
import { askChange } from './ask-change.tsx';
import { guestsOf, lineName, type Order } from './order-data.ts';

const CHOICES = graphql(`
  query OrderChoices($tripId: ID!) {
    paxTypes { code name }
    trip(id: $tripId) { products { id name maxQuantity variants { id name } } pickups { pickupPlaceId name } }
  }
`);

const choicesFor = ({ tripId }: Order) => read(CHOICES, { tripId: tripId ?? '' });

const paxTypesFor = async (order: Order): Promise<Option[]> =>
  (await choicesFor(order)).paxTypes.map(({ code, name }) => [code, name]);

export async function addGuest(order: Order): Promise<void> {
  const fields: Field<{ type: string; name: string | null }>[] = [
    {
      name: 'type',
      label: 'Type',
      required: true,
      isHalf: true,
      options: await paxTypesFor(order),
    },
    { name: 'name', label: 'Name', isHalf: true },
  ];
  askChange(
    order,
    { title: 'Add the guest', fields, initial: { type: 'ADULT' } },
    ({ type, name }) => ({ addParticipants: [{ type, name }] }),
  );
}

export async function changeType(
  order: Order,
  { id: participantId, type: now }: Order['participants'][number],
): Promise<void> {
  const fields: Field<{ type: string }>[] = [
    { name: 'type', label: 'Type', required: true, options: await paxTypesFor(order) },
  ];
  askChange(order, { title: 'Change the type', fields, initial: { type: now } }, ({ type }) => ({
    paxTypes: [{ participantId, type }],
  }));
}

export function removeGuest(order: Order, id: string, name: string): void {
  const says = `The place of ${name} is freed, and their ticket is void.`;
  askChange(order, { title: 'Remove the guest', says, isDanger: true }, () => ({
    removeParticipantIds: [id],
  }));
}

export async function addLine(order: Order): Promise<void> {
  const offers = ((await choicesFor(order)).trip?.products ?? []).flatMap((product) =>
    product.variants.map((variant) => ({ product, variant })),
  );
  type Values = { variantId: string; quantity: number | null; participantIds: string[] };
  const fields: Field<Values>[] = [
    {
      name: 'variantId',
      label: 'Product',
      required: true,
      options: offers.map(({ product, variant }) => [
        variant.id,
        lineName({ productName: product.name, variantName: variant.name }),
      ]),
    },
    { name: 'participantIds', label: 'For', kind: 'several', options: guestsOf(order) },
    {
      name: 'quantity',
      label: 'Pieces',
      kind: 'number',
      help: 'For an extra that is sold by the piece.',
      when: offers.some(({ product }) => product.maxQuantity),
    },
  ];
  const initial = { participantIds: order.participants.map(({ id }) => id) };
  askChange(
    order,
    { title: 'Add the product', fields, initial },
    ({ variantId, quantity, participantIds }) => {
      const productId = offers.find(({ variant }) => variant.id === variantId)?.product.id ?? '';
      return { addBookings: [{ productId, variantId, quantity, participantIds }] };
    },
  );
}

export function changeQuantity(
  order: Order,
  { id: bookingId, quantity: now }: Order['bookings'][number],
): void {
  const fields: Field<{ quantity: number }>[] = [
    { name: 'quantity', label: 'Pieces', kind: 'number', required: true },
  ];
  askChange(
    order,
    { title: 'Change the quantity', fields, initial: { quantity: now } },
    ({ quantity }) => ({ quantities: [{ bookingId, quantity }] }),
  );
}

export function removeLine(order: Order, line: Order['bookings'][number]): void {
  askChange(
    order,
    {
      title: 'Remove the product',
      says: `${lineName(line)} is taken off the order.`,
      isDanger: true,
    },
    () => ({ removeBookingIds: [line.id] }),
  );
}

export async function move(order: Order): Promise<void> {
  const fields: Field<{ departureId: string; reprice: boolean }>[] = [
    {
      name: 'departureId',
      label: 'To',
      required: true,
      options: await otherDepartures(order.tripId ?? '', order.departureId),
    },
    { name: 'reprice', label: "Charge that day's prices", kind: 'toggle' },
  ];
  askChange(order, { title: 'Move the booking', fields }, ({ departureId, reprice }) => ({
    move: { departureId, reprice },
  }));
}

export async function changePickup(order: Order): Promise<void> {
  const options = ((await choicesFor(order)).trip?.pickups ?? []).map(
    (it): Option => [it.pickupPlaceId, it.name],
  );
  const fields: Field<{ pickupPlaceId: string | null }>[] = [
    { name: 'pickupPlaceId', label: 'Pick up at', options, none: 'No pick-up' },
  ];
  askChange(
    order,
    { title: 'Change the pick-up', fields, initial: order.pickup ?? {} },
    ({ pickupPlaceId }) => ({ pickup: { pickupPlaceId } }),
  );
}

export function adjust(order: Order): void {
  const fields: Field<{ way: string; amount: string; reason: string }>[] = [
    {
      name: 'way',
      label: 'The price goes',
      required: true,
      isHalf: true,
      options: [
        ['down', 'Down'],
        ['up', 'Up'],
      ],
    },
    {
      name: 'amount',
      label: `By (${order.total.currency})`,
      kind: 'amount',
      required: true,
      isHalf: true,
    },
    {
      name: 'reason',
      label: 'Reason',
      required: true,
      help: 'The guest sees it, also on invoices.',
    },
  ];
  askChange(
    order,
    { title: 'Adjust the price', fields, initial: { way: 'down' } },
    ({ way, amount, reason }) => ({
      adjust: { reason, amount: (way === 'down' ? '-' : '') + amount.replace('-', '') },
    }),
  );
}

export function reverse(order: Order, id: string): void {
  askChange(order, { title: 'Take the adjustment back' }, () => ({ reverseAdjustmentIds: [id] }));
}
