import { randomUUID } from 'node:crypto';
import { Api } from './api.ts';

const unique = (prefix: string) => `${prefix}-${randomUUID().slice(0, 8)}`;

export const TRIP = `id slug name type departures { id startsAt localStartsAt remaining }
  products { id name variants { id name } }`;

export const ORDER = `id code status publicUrl total { amount currency } paid { amount }
  balance { amount } contact { email } paymentLink { url formData amount { amount } }`;

/** One workspace, with its three kinds of caller and the steps that most tests share. */
export class Shop {
  static async open(site, settings) {
    const input = {
      name: 'Fjord Tours',
      slug: unique('shop'),
      currency: 'EUR',
      timeZone: 'Atlantic/Reykjavik',
      email: 'hello@fjord.example',
      ...settings,
    };
    const shop = Object.assign(new Shop(), { site, slug: input.slug });
    shop.id = (await site.root.call('createWorkspace', { input })).id;
    /** The server's administrator, with a session. */
    shop.staff = site.root.with({ 'x-workspace': input.slug });
    shop.visitor = new Api(site.url, { 'x-workspace': input.slug });
    /** The workspace's administrator, with a key, which outlasts any move of the clock. */
    shop.admin = await shop.key({ role: 'ADMIN' }, shop.staff);
    return shop;
  }

  /** A caller with a new API key. */
  async key(input = {}, maker = this.admin) {
    const made = await maker.call('createApiKey', { input: { name: 'Site', ...input } }, 'id key');
    return Object.assign(new Api(this.site.url, { 'x-api-key': made.key }), made);
  }

  /** `create('Pool', { name, capacity })` calls `createPool`. */
  create(type: string, input, selection = 'id') {
    return this.admin.call(`create${type}`, { input }, selection);
  }

  /** By default: one departure on 10 July 2027, and one product at 100.00 or 50.00 for a child. */
  trip({ capacity, price = '100', rates, ...input } = {}) {
    const fares = rates ?? [
      { paxType: 'ADULT', price },
      { paxType: 'CHILD', price: '50' },
    ];
    const defaults = {
      name: 'Glacier walk',
      slug: unique('trip'),
      departures: input.rules ? [] : [{ startsAt: '2027-07-10T09:00', capacity }],
      products: [{ name: 'Ticket', rates: fares }],
    };
    return this.create('Trip', { ...defaults, ...input }, TRIP);
  }

  /** By default: one adult, on the trip's first departure and product. */
  selection(trip, { adults = 1, children = 0, infants = 0, seats, ...rest } = {}) {
    const counts = Object.entries({ ADULT: adults, CHILD: children, INFANT: infants });
    return {
      tripId: trip.id,
      departureId: trip.departures[0]?.id,
      pax: counts.filter(([, count]) => count !== 0).map(([type, count]) => ({ type, count })),
      items: [{ productId: trip.products[0].id, seats }],
      ...rest,
    };
  }

  quote(trip, wish = {}, fields = 'isValid errorCode totalPrice { amount }') {
    return this.visitor.call(
      'checkAvailability',
      { selection: this.selection(trip, wish) },
      fields,
    );
  }

  /** `wish` shapes the selection, and `more` is the rest of the input, with who orders (`as`). */
  book(trip, wish = {}, { as = this.visitor, fields = ORDER, client, ...more } = {}) {
    const email = `${unique('buyer')}@example.com`;
    const input = {
      selection: this.selection(trip, wish),
      client: { firstName: 'Anna', lastName: 'Berg', email, ...client },
      ...more,
    };
    return as.call('createOrder', { input }, fields);
  }

  /** From now on, orders wait for a payment through the sandbox provider. */
  useSandbox() {
    return this.admin.call('setPaymentProvider', { input: { type: 'SANDBOX' } }, 'type');
  }

  /** Submits the sandbox's pay page. */
  async payAt({ url }, outcome = 'approve') {
    const response = await fetch(url, {
      method: 'POST',
      body: new URLSearchParams({ outcome }),
      redirect: 'manual',
    });
    if (response.status !== 303) throw new Error(`The pay page answered ${response.status}`);
  }

  /** Records a payment by hand. */
  pay(order, amount, more = {}) {
    return this.admin.call('recordPayment', { input: { orderId: order.id, amount, ...more } });
  }

  /** The order as it stands now. */
  read({ id }, fields = ORDER) {
    return this.admin.call('order', { id }, fields);
  }

  cancel(order, reason?: string) {
    return this.admin.call('cancelOrder', { id: order.id, reason }, ORDER);
  }

  /** An action that fires on ORDER_CONFIRMED, unless it is given other triggers. */
  action(input, selection = 'id code') {
    const code = unique('action');
    const defaults = { name: code, code, triggers: [{ event: 'ORDER_CONFIRMED' }] };
    return this.create('Action', { ...defaults, ...input }, selection);
  }

  /** An action's deliveries, oldest first, once all that is due has been attempted. */
  async deliveriesOf({ id }, fields = 'status recipient') {
    await this.site.settle();
    const args = { filter: { actionIds: [id] }, first: 1000 };
    return (await this.admin.call('deliveries', args, `nodes { ${fields} }`)).nodes.reverse();
  }

  async remaining(trip, index = 0) {
    const { id } = trip.departures[index];
    return (await this.visitor.call('departure', { id }, 'remaining')).remaining;
  }

  /** How many rows of a table belong to this workspace. */
  async count(table: string, condition = 'true') {
    const text = `SELECT count(*)::int FROM "${table}" WHERE "workspaceId" = $1 AND ${condition}`;
    return (await this.site.sql(text, [this.id]))[0].count;
  }

  /** The mails that reached an order's client, once all is sent. */
  async mailsFor(order) {
    await this.site.settle();
    return this.site.smtp.to(order.contact.email);
  }
}
