import { createHmac } from 'node:crypto';
import { newId, StandIn } from './stand-in.ts';

export function rapydMac({ accessKey, secretKey }, target, salt, timestamp, body) {
  const text = [target, salt, timestamp, accessKey, secretKey, body].join('');
  return btoa(createHmac('sha256', secretKey).update(text).digest('hex'));
}

const accept = (data) => [200, { status: { status: 'SUCCESS', error_code: '' }, data }];
const refuse = (error_code: string, status = 400) => [
  status,
  { status: { status: 'ERROR', error_code, message: 'Not allowed' } },
];

export class Rapyd extends StandIn {
  config = { accessKey: 'rak_made_up_key', secretKey: 'rsk_made_up_secret' };

  async start() {
    await this.http.start();
    this.serve('/v1/checkout', ({ json }) => this.#open(json));
    this.serve('/v1/refunds', ({ method, json }) =>
      method === 'POST' ? this.#refund(json) : accept(this.refunds),
    );
    this.serve('/v1/disputes', () => accept(this.disputes));
  }

  admit({ method, path, headers, raw }) {
    const { salt, timestamp, signature, access_key } = headers;
    if (headers['content-type'] !== 'application/json') return refuse('MISSING_CONTENT_TYPE');
    const isGenuine =
      access_key === this.config.accessKey &&
      /^.{8,16}$/.test(salt) &&
      this.now / 1000 - timestamp >= 0 &&
      this.now / 1000 - timestamp < 60 &&
      signature === rapydMac(this.config, method.toLowerCase() + path, salt, timestamp, raw);
    if (!isGenuine) return refuse('UNAUTHENTICATED_API_CALL', 401);
  }

  #open(wish) {
    const lifetime = wish.page_expiration - this.now / 1000;
    if (!(lifetime >= 60 && lifetime <= 30 * 86_400)) return refuse('INVALID_PAGE_EXPIRATION');
    if (typeof wish.amount !== 'number') return refuse('INVALID_AMOUNT');
    if (!/^[A-Z]{2}$/.test(wish.country)) return refuse('INVALID_COUNTRY');
    if (/localhost|127\.0\.0\.1/.test(wish.complete_checkout_url)) return refuse('INVALID_URL');
    const page = this.addPage({
      id: newId('checkout_'),
      status: 'NEW',
      payment: { id: null, status: null },
      asked: wish.amount,
      wish,
    });
    this.serve(`/v1/checkout/${page.id}`, () => accept(page));
    return accept({ ...page, redirect_url: page.url });
  }

  #refund({ payment, amount, merchant_reference_id }) {
    const paid = [...this.pages.values()].find((it) => it.payment.id === payment)?.payment;
    if (paid?.status !== 'CLO' || this.refusesRefunds) return refuse('ERROR_CREATE_REFUND');
    const status = this.refundsLater ? 'Pending' : 'Completed';
    const refund = {
      id: newId('refund_'),
      payment,
      amount,
      currency: paid.currency_code,
      merchant_reference_id,
      status,
    };
    this.refunds.push(refund);
    this.serve(`/v1/refunds/${refund.id}`, () => accept(refund));
    return accept(refund);
  }

  sign(body: string, age = 0) {
    const [salt, timestamp] = ['salt1234', String(Math.floor((this.now - age) / 1000))];
    const signature = rapydMac(this.config, this.callbackUrl, salt, timestamp, body);
    return { body, headers: { salt, timestamp, signature } };
  }

  event(type: string, data) {
    return this.sign(JSON.stringify({ id: newId('wh_'), type, data }));
  }

  submit(link, type: string, fields) {
    const page = this.pageOf(link);
    const { amount, currency, merchant_reference_id } = page.wish;
    const id = page.payment.status === 'ACT' ? page.payment.id : newId('payment_');
    const payment = { id, amount, currency_code: currency, merchant_reference_id, ...fields };
    page.payment = payment;
    this.serve(`/v1/payments/${id}`, () => accept(payment));
    this.serve(`/v1/payments/${id}/refunds`, () =>
      accept(this.refunds.filter((it) => it.payment === id)),
    );
    return this.event(type, payment);
  }

  pay(link, { amount, currency } = {}) {
    const page = Object.assign(this.pageOf(link), { status: 'DON' });
    return this.submit(link, 'PAYMENT_COMPLETED', {
      status: 'CLO',
      amount: amount ?? page.wish.amount,
      currency_code: currency ?? page.wish.currency,
      payment_method_data: { last4: '1111' },
    });
  }

  /** As with a bank transfer. */
  payLater(link) {
    const transfer = {
      payment_method_type_category: 'bank_transfer',
      next_action: 'pending_confirmation',
    };
    return this.submit(link, 'PAYMENT_SUCCEEDED', { status: 'ACT', ...transfer });
  }

  /** As staff would in the portal. */
  refundThere(link, amount: number) {
    const [, { data }] = this.#refund({ payment: this.pageOf(link).payment.id, amount });
    return this.event('REFUND_COMPLETED', data);
  }

  reverse(link) {
    const reversed = { status: 'REV', paid: true, cancel_reason: 'insufficient_funds' };
    return this.event('PAYMENT_REVERSED', Object.assign(this.pageOf(link).payment, reversed));
  }

  dispute(link, amount = 100) {
    const { id, currency_code } = this.pageOf(link).payment;
    const dispute = {
      id: newId(''),
      token: newId('dispute_'),
      status: 'ACT',
      amount: amount * 1.1,
      currency: 'USD',
      original_transaction_id: id,
      original_dispute_amount: amount,
      original_dispute_currency: currency_code,
    };
    this.disputes.push(dispute);
    this.serve(`/v1/disputes/${dispute.token}`, () => accept(dispute));
    return this.event('PAYMENT_DISPUTE_CREATED', dispute);
  }

  endDispute(isWon: boolean, dispute = this.disputes.at(-1)) {
    return this.event(
      'PAYMENT_DISPUTE_UPDATED',
      Object.assign(dispute, { status: isWon ? 'WIN' : 'LOS' }),
    );
  }

  decline(link) {
    return this.submit(link, 'PAYMENT_FAILED', { status: 'ERR', paid: false, amount: 0 });
  }

  stranger(merchant_reference_id) {
    const paid = { id: newId('payment_'), status: 'CLO', amount: 100, currency_code: 'EUR' };
    return this.event('PAYMENT_COMPLETED', { ...paid, merchant_reference_id });
  }

  endRefund(succeeds: boolean, refund = this.refunds.at(-1)) {
    refund.status = succeeds ? 'Completed' : 'Rejected';
    return this.event(succeeds ? 'REFUND_COMPLETED' : 'PAYMENT_REFUND_REJECTED', refund);
  }
}
