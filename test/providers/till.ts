import { afterAll } from 'vitest';
import { testWith } from '../support/fixtures.ts';
import { ORDER } from '../support/shop.ts';
import { Rapyd } from './stand-ins/rapyd.ts';
import { Straumur } from './stand-ins/straumur.ts';
import { Stripe } from './stand-ins/stripe.ts';
import { Teya } from './stand-ins/teya.ts';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

const STAND_INS = {
  stripe: new Stripe(),
  rapyd: new Rapyd(),
  teya: new Teya(),
  straumur: new Straumur(),
};
export const PROVIDERS = Object.keys(STAND_INS);

/** A workspace that takes payments through one provider's stand-in. */
class Till {
  static async open(site, name: string, { config, ...settings } = {}) {
    const provider = STAND_INS[name];
    const shop = await site.shop({ country: 'IS', ...settings });
    const own = name === 'teya' && { currency: settings.currency ?? 'EUR' };
    const input = { [name]: { ...provider.config, ...own, ...config } };
    const { callbackUrl } = await shop.admin.call('setPaymentProvider', { input }, 'callbackUrl');
    provider.callbackUrl = callbackUrl;
    return Object.assign(new Till(), { site, shop, provider, callbackUrl });
  }

  /** An order for one adult, by default at 100 on a new trip. */
  async order({ price = '100', trip, seats } = {}) {
    trip ??= await this.shop.trip({ rates: [{ price }] });
    return this.shop.book(trip, { seats }, { fields: `${ORDER} conflicts { code message }` });
  }

  async paidOrder(wish) {
    const order = await this.order(wish);
    await this.deliver(this.provider.pay(order.paymentLink));
    return order;
  }

  /** Posts a callback, and resolves to the status of the answer. */
  async deliver(callback, url = this.callbackUrl) {
    const response = await fetch(url, { method: 'POST', redirect: 'manual', ...callback });
    this.reply = await response.text();
    return response.status;
  }

  /** The order's status, and what is paid: "CONFIRMED 100.00". */
  async standing(order) {
    const { status, paid } = await this.shop.read(order);
    return `${status} ${paid.amount}`;
  }

  async links(order) {
    return (await this.shop.read(order, 'paymentLinks { status error }')).paymentLinks;
  }

  newLink({ id: orderId }) {
    return this.shop.admin.call('createPaymentLink', { orderId }, 'url formData');
  }

  async refund({ id: orderId }, amount?: string) {
    const input = { orderId, amount };
    return (await this.shop.admin.call('refundOrder', { input }, 'id status error'))[0];
  }

  async refundStatus(order) {
    return (await this.shop.read(order, 'refunds { status }')).refunds.at(-1).status;
  }

  /** What staff were told of this workspace's payments. */
  async alerts() {
    await this.site.settle();
    const orders = await this.site.sql('SELECT code FROM "Order" WHERE "workspaceId" = $1', [
      this.shop.id,
    ]);
    const subjects = orders.map(({ code }) => `A payment on order ${code} needs attention`);
    const mails = this.site.smtp.to('hello@fjord.example');
    return mails.filter(({ subject }) => subjects.includes(subject)).map(({ text }) => text);
  }

  events(name: string) {
    return this.shop.count('Event', `name = '${name}'`);
  }
}

afterAll(() => Promise.all(Object.values(STAND_INS).map(({ http }) => http.url && http.stop())));

/** The settings that lead a server to the stand-ins, and to no real provider. */
async function startStandIns() {
  const roots = Object.entries(STAND_INS).map(async ([name, standIn]) => {
    await standIn.start();
    return [`${name.toUpperCase()}_API_URL`, standIn.http.url];
  });
  return Object.fromEntries(await Promise.all(roots));
}

export const testWithTills = (env = {}) =>
  testWith(async () => ({ ...(await startStandIns()), ...env })).extend({
    open: async ({ site }, use) => {
      for (const standIn of Object.values(STAND_INS)) standIn.reset(site.clock);
      await use((name, settings) => Till.open(site, name, settings));
      // So that a later test's move of the clock wakes nothing of this one.
      await site.sql(`UPDATE "PaymentAttempt" SET "checkAt" = NULL;
      UPDATE "Refund" SET "checkAt" = NULL; UPDATE "Order" SET "expiresAt" = NULL;
      UPDATE "PaymentProvider" SET "checkAt" = '9999-01-01'`);
    },
  });

export const test = testWithTills();
