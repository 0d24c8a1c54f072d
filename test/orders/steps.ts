export const MINUTE = 60_000;

export const PARTS = `id code status paymentStatus contact { email } total { amount }
  discount { amount } balance { amount } participants { id type name }
  bookings { id productName places seats total { amount } }`;

export const buyer = (email: string) => ({ firstName: 'Anna', lastName: 'Berg', email });

/** Calls a mutation that takes an id, such as `lockOrder`. */
export const step = (shop, name: string, { id }, more = {}) =>
  shop.admin.call(name, { id, ...more }, PARTS);

/** Calls a mutation whose input names an order, such as `addBooking`. */
export const change = (shop, name: string, order, input = {}, fields = PARTS) =>
  shop.admin.call(name, { input: { orderId: order.id, ...input } }, fields);

export const refund = (shop, order, input = {}) =>
  change(shop, 'refundOrder', order, input, 'status paymentId amount { amount }');

export const draft = (shop, trip, wish = {}, more = {}) =>
  shop.book(trip, wish, { as: shop.admin, status: 'DRAFT', fields: PARTS, ...more });

export async function eventsOf(shop, order) {
  const { timeline } = await shop.read(order, 'timeline { name }');
  return timeline.map(({ name }) => name).filter((name) => !name.startsWith('DELIVERY_'));
}

/** Sorted, and with # for the order's code. */
export async function subjectsFor(shop, order) {
  const mails = await shop.mailsFor(order);
  return mails.map(({ subject }) => subject.replace(order.code, '#')).sort();
}

/** A trip with four seats in a row at 100.00. Seat A costs 15.00 more. */
export async function boat(shop, selectionMode = 'MANUAL') {
  const seats = ['A', 'B', 'C', 'D'].map((label, index) => ({
    row: 1,
    column: index + 1,
    label,
    rates: label === 'A' ? [{ price: '15' }] : [],
  }));
  const { id } = await shop.create('SeatMap', { name: 'Boat', selectionMode, seats });
  return shop.trip({ products: [{ name: 'Seat', seatMapId: id, rates: [{ price: '100' }] }] });
}

/** A certificate that is paid for by hand, with the `order` that bought it. */
export async function giftCertificate(shop, amount: string, email = 'giver@example.com') {
  const input = { amount, client: buyer(email) };
  const order = await shop.visitor.call('buyGiftCertificate', { input }, PARTS);
  await shop.pay(order, amount);
  return { ...(await shop.read(order, 'giftCertificate { code }')).giftCertificate, order };
}
