import { createHmac } from 'node:crypto';
import { newId, StandIn } from './stand-in.ts';

export function straumurMac(key: string, told) {
  const { checkoutReference, payfacReference, merchantReference } = told;
  const references = [checkoutReference, payfacReference, merchantReference];
  return createHmac('sha256', Buffer.from(key.padEnd(key.length + (key.length % 2), '0'), 'hex'))
    .update([...references, told.amount, told.currency, told.reason, told.success].join(':'))
    .digest('base64');
}

const refuse = (status = 400) => [status, { errorCode: 1001, errorMessage: 'Not allowed' }];

const isBadAmount = ({ amount, currency }) =>
  !Number.isInteger(amount) || (currency === 'ISK' && amount % 100 !== 0);

export class Straumur extends StandIn {
  config = { apiKey: 'made-up-api-key', terminalId: 'terminal-0001', hmacKey: 'abcdef0123456' };

  async start() {
    await this.http.start();
    this.serve('/api/v1/hostedcheckout', ({ json }) => this.#open(json));
    this.serve('/api/v1/modification/refund', ({ json }) => {
      const page = [...this.pages.values()].find((it) => it.paidBy === json.payfacReference);
      if (!page || !json.reference || isBadAmount(json) || this.refusesRefunds) return refuse();
      this.refunds.push({ ...json, page, id: newId('PF') });
      return [200, { status: 'Received', payfacReference: this.refunds.at(-1).id }];
    });
  }

  admit({ headers }) {
    if (headers['x-api-key'] !== this.config.apiKey) return refuse(401);
  }

  #open(wish) {
    const minutes = (Date.parse(wish.expiresAt) - this.now) / 60_000;
    if (!(minutes >= 5 && minutes <= 24 * 60) || isBadAmount(wish)) return refuse();
    if (wish.terminalIdentifier !== this.config.terminalId || !wish.returnUrl) return refuse();
    const page = this.addPage({ ...wish, id: newId(''), status: 'New', asked: wish.amount });
    this.serve(`/api/v1/hostedcheckout/status/${page.id}`, () => [
      200,
      { status: page.status, payfacReference: page.paidBy ?? null },
    ]);
    return [200, { url: page.url, checkoutReference: page.id }];
  }

  event(eventType: string, page, fields) {
    const told = {
      checkoutReference: page.id,
      payfacReference: newId('PF'),
      merchantReference: page.reference,
      amount: String(page.amount),
      currency: page.currency,
      reason: null,
      success: 'true',
      ...fields,
    };
    const hmacSignature = straumurMac(this.config.hmacKey, told);
    const additionalData = { eventType, cardNumber: '4111111111111111' };
    return { body: JSON.stringify({ ...told, hmacSignature, additionalData }), headers: {} };
  }

  pay(link, { amount, currency } = {}) {
    const page = Object.assign(this.pageOf(link), { status: 'Completed', paidBy: newId('PF') });
    return this.event('Authorization', page, {
      payfacReference: page.paidBy,
      amount: String(amount ? amount * 100 : page.amount),
      currency: currency ?? page.currency,
    });
  }

  decline(link) {
    return this.event('Authorization', this.pageOf(link), { success: 'false', reason: 'Refused' });
  }

  stranger(id = null) {
    return this.event('Authorization', { id, reference: id, amount: 10_000, currency: 'EUR' });
  }

  /** As staff would in the portal. */
  refundThere(link, amount: number) {
    return this.event('Refund', this.pageOf(link), { amount: String(amount * 100) });
  }

  endRefund(succeeds: boolean, { page, id, reference, amount } = this.refunds.at(-1)) {
    return this.event('Refund', page, {
      payfacReference: id,
      merchantReference: reference,
      amount: String(amount),
      success: String(succeeds),
    });
  }
}
