import { createHmac } from 'node:crypto';
import { newId, StandIn } from './stand-in.ts';

export const teyaMac = (key: string, ...values: string[]) =>
  createHmac('sha256', key).update(values.join('|')).digest('hex');

export class Teya extends StandIn {
  config = { merchantId: '9123456', gatewayId: '16', secretKey: '1234567890abcdef' };
  #refundIds = new Set();
  /** The forms that were posted for tickets, by the ticket's address. */
  tickets = new Map();

  #mac(...values: string[]) {
    return teyaMac(this.config.secretKey, ...values);
  }

  async start() {
    await this.http.start();
    this.serve('/securepay/ticket.aspx', ({ raw }) => {
      const ticket = newId('');
      const form = Object.fromEntries(new URLSearchParams(String(raw)));
      if (form.merchantid !== this.config.merchantId)
        return [200, 'ret=False&message=No+such+merchant'];
      this.tickets.set(`${this.http.url}/securepay/ticket.aspx?ticket=${ticket}`, form);
      return [200, `ticket=${ticket}&ret=True&message=`];
    });
    this.serve('/securepay/refund.aspx', ({ raw }) => {
      const form = Object.fromEntries(new URLSearchParams(String(raw)));
      const isRight =
        this.#refundIds.has(form.RefundId) &&
        form.PaymentGatewayId === this.config.gatewayId &&
        form.Checkhash === this.#mac(this.config.merchantId, form.RefundId);
      if (!isRight || this.refusesRefunds) {
        return [200, 'ret=False&action_code=100&message=Not+allowed'];
      }
      this.refunds.push({ amount: form.amount });
      return [200, 'ret=True&action_code=000&message=Done'];
    });
  }

  /** Takes the form as a browser would post it. */
  pageOf({ url, formData }) {
    const form = formData ?? this.tickets.get(url);
    const { merchantid, returnurlsuccess, returnurlsuccessserver, orderid, amount } = form;
    const signed = [merchantid, returnurlsuccess, returnurlsuccessserver, orderid, amount];
    const isRight =
      (!formData || url === `${this.http.url}/securepay/default.aspx`) &&
      merchantid === this.config.merchantId &&
      form.paymentgatewayid === this.config.gatewayId &&
      returnurlsuccessserver.split('?')[0] === this.callbackUrl &&
      /^[A-Za-z\d]{1,12}$/.test(orderid) &&
      form.checkhash === this.#mac(...signed, form.currency);
    if (!isRight) throw new Error('Teya refuses this form');
    return { ...form, asked: amount, returnUrl: returnurlsuccess };
  }

  #callback({ orderid = '', amount, currency }, fields) {
    const orderhash = this.#mac(orderid, amount, currency);
    const form = { step: 'Payment', orderid, amount, currency, orderhash, ...fields };
    return { body: String(new URLSearchParams(form)), headers: {} };
  }

  pay(link, other = {}) {
    const refundid = newId('');
    this.#refundIds.add(refundid);
    const fields = { status: 'Ok', refundid, creditcardnumber: '4111111111111111' };
    return this.#callback({ ...this.pageOf(link), ...other }, fields);
  }

  decline(link) {
    return this.#callback(this.pageOf(link), { status: 'ERROR', errorcode: '116' });
  }

  stranger(orderid) {
    return this.#callback({ orderid, amount: '100.00', currency: 'EUR' }, { status: 'OK' });
  }
}
