import { createHmac } from 'node:crypto';
import { newId, StandIn } from './stand-in.ts';

export const stripeMac = (secret: string, time: number, body: string) =>
  createHmac('sha256', secret).update(`${time}.${body}`).digest('hex');

const refuse = (message: string, status = 400) => [
  status,
  { error: { type: 'invalid_request_error', message } },
];

const isBadAmount = (amount: number, currency: string) =>
  !Number.isInteger(amount) || amount <= 0 || (/isk|ugx/.test(currency) && amount % 100 !== 0);

export class Stripe extends StandIn {
  config = { secretKey: 'sk_test_made_up_key', webhookSecret: 'whsec_example' };

  async start() {
    await this.http.start();
    const formOf = ({ raw }) => Object.fromEntries(new URLSearchParams(String(raw)));
    const list = (items, { path }) => {
      const query = new URL(path, this.http.url).searchParams;
      const data = items.filter(
        (it) =>
          it.payment_intent === (query.get('payment_intent') ?? it.payment_intent) &&
          !(it.created < Number(query.get('created[gte]'))),
      );
      return [200, { object: 'list', data: data.toReversed(), has_more: false }];
    };
    this.serve('/v1/checkout/sessions', (request) =>
      request.method === 'POST'
        ? this.#open(formOf(request))
        : list([...this.pages.values()], request),
    );
    this.serve('/v1/refunds', (request) =>
      request.method === 'POST' ? this.#refund(formOf(request)) : list(this.refunds, request),
    );
    this.serve('/v1/disputes', (request) => list(this.disputes, request));
  }

  admit({ headers, method }) {
    const key = headers.authorization.replace('Bearer ', '');
    if (key !== this.config.secretKey) return refuse(`Invalid API Key provided: ${key}`, 401);
    if (method === 'POST' && !headers['idempotency-key']) return refuse('No idempotency key');
  }

  #open(form) {
    const amount = Number(form['line_items[0][price_data][unit_amount]']);
    const currency = form['line_items[0][price_data][currency]'];
    // The request takes a moment to arrive.
    const lifetime = form.expires_at - (this.now / 1000 + 5);
    if (!(lifetime >= 1800 && lifetime <= 86_400)) return refuse('expires_at is out of range');
    if (form.mode !== 'payment' || !form.success_url) return refuse('Missing parameter');
    if (!/^[a-z]{3}$/.test(currency) || isBadAmount(amount, currency)) return refuse('Bad amount');
    if (currency === 'eur' && amount < 50)
      return refuse("The Checkout Session's total amount due must add up to at least €0.50 eur");
    if (/[^!-~]|\.\./.test(form.customer_email ?? '')) return refuse('Invalid email address');
    const session = this.addPage({
      customer_email: form.customer_email,
      id: newId('cs_'),
      object: 'checkout.session',
      status: 'open',
      payment_status: 'unpaid',
      payment_intent: null,
      client_reference_id: form.client_reference_id,
      amount_total: amount,
      currency,
      asked: amount,
      returnUrl: form.success_url,
    });
    this.serve(`/v1/checkout/sessions/${session.id}`, ({ path }) => {
      const { payment_intent: id, intentStatus: status } = session;
      const isExpanded = id && path.includes('payment_intent');
      return [200, { ...session, payment_intent: isExpanded ? { id, status } : id }];
    });
    this.serve(`/v1/checkout/sessions/${session.id}/expire`, () =>
      session.status === 'open'
        ? [200, Object.assign(session, { status: 'expired' })]
        : refuse('Only an open session can be expired'),
    );
    return [200, session];
  }

  #refund({ payment_intent, amount, 'metadata[waypost_refund]': waypost_refund }) {
    const paid = [...this.pages.values()].find((it) => it.payment_intent === payment_intent);
    if (!paid || isBadAmount(Number(amount), paid.currency)) return refuse('Bad refund');
    if (this.refusesRefunds) return refuse('Not allowed');
    const refund = {
      id: newId('re_'),
      object: 'refund',
      status: this.refundsLater ? 'pending' : 'succeeded',
      payment_intent,
      amount: Number(amount),
      currency: paid.currency,
      created: this.now / 1000,
      metadata: { waypost_refund },
    };
    this.refunds.push(refund);
    this.serve(`/v1/refunds/${refund.id}`, () => [200, refund]);
    return [200, refund];
  }

  sign(body: string, age = 0) {
    const time = Math.floor((this.now - age) / 1000);
    const mac = stripeMac(this.config.webhookSecret, time, body);
    return { body, headers: { 'stripe-signature': `t=${time},v1=${'0'.repeat(64)},v1=${mac}` } };
  }

  event(type: string, object) {
    return this.sign(JSON.stringify({ id: newId('evt_'), type, data: { object } }, null, 2));
  }

  pay(link, { amount, currency } = {}) {
    const session = this.pageOf(link);
    Object.assign(session, {
      status: 'complete',
      payment_status: 'paid',
      payment_intent: session.payment_intent ?? newId('pi_'),
      intentStatus: 'succeeded',
      amount_total: amount ? amount * 100 : session.amount_total,
      currency: currency?.toLowerCase() ?? session.currency,
    });
    return this.event('checkout.session.completed', session);
  }

  /** As with a SEPA debit. */
  payLater(link) {
    const debit = { status: 'complete', payment_intent: newId('pi_'), intentStatus: 'processing' };
    return this.event('checkout.session.completed', Object.assign(this.pageOf(link), debit));
  }

  decline(link) {
    const session = Object.assign(this.pageOf(link), { intentStatus: 'requires_payment_method' });
    return this.event('checkout.session.async_payment_failed', session);
  }

  /** As staff would in the dashboard. */
  refundThere(link, amount: number) {
    const { payment_intent } = this.pageOf(link);
    return this.event('refund.created', this.#refund({ payment_intent, amount: amount * 100 })[1]);
  }

  dispute(link, amount = 100, status = 'needs_response') {
    const { payment_intent, currency } = this.pageOf(link);
    const [id, created] = [newId('du_'), this.now / 1000];
    const dispute = {
      id,
      object: 'dispute',
      amount: amount * 100,
      currency,
      payment_intent,
      created,
      status,
      reason: 'fraudulent',
    };
    this.disputes.push(dispute);
    this.serve(`/v1/disputes/${id}`, () => [200, dispute]);
    return this.event('charge.dispute.created', dispute);
  }

  endDispute(isWon: boolean, dispute = this.disputes.at(-1)) {
    return this.event(
      'charge.dispute.closed',
      Object.assign(dispute, { status: isWon ? 'won' : 'lost' }),
    );
  }

  /** A payment that someone else took on the same account. */
  stranger(id) {
    const paid = { payment_status: 'paid', amount_total: 10_000, currency: 'eur' };
    return this.event('checkout.session.completed', { object: 'checkout.session', id, ...paid });
  }

  endRefund(succeeds: boolean, refund = this.refunds.at(-1)) {
    refund.status = succeeds ? 'succeeded' : 'failed';
    return this.event(succeeds ? 'refund.updated' : 'refund.failed', refund);
  }
}
