// Teya's SecurePay: a form that the customer's browser posts. It has no status call.
import { createHmac } from 'node:crypto';
import type { Callback, Gateway, Notice, PaymentOutcome } from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { isSameSecret } from '../../platform/crypto.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { type Money, toMajor } from '../../platform/money.ts';
import { addressAt, askGateway } from '../ask-gateway.ts';
import { failIfRefused, failureOf, fromMajor, notGenuine } from './wire.ts';

const ROOTS = { live: 'https://securepay.borgun.is', test: 'https://test.borgun.is' };
const ACCEPTED = '<PaymentNotification>Accepted</PaymentNotification>';
const MAX_DESCRIPTION = 80;

export function teyaHash(secretKey: string, values: string[]): string {
  const message = values.map((it) => it.trim()).join('|');
  return createHmac('sha256', secretKey).update(message).digest('hex');
}

/** Whoever has seen the hash can write the other fields, so only plain codes are kept of them. */
function codeIn(form: URLSearchParams, name: string): string | undefined {
  return form.get(name)?.match(/^[\w-]{1,64}$/)?.[0];
}

/**
 * The hash does not cover the status. Once it has come with a failure, the customer may have seen
 * it without paying, and it proves nothing any more.
 */
function outcomeOf(form: URLSearchParams, attempt: PaymentAttempt, amount: Money): PaymentOutcome {
  if (codeIn(form, 'status')?.toUpperCase() !== 'OK') {
    const codes = [codeIn(form, 'status'), codeIn(form, 'errorcode')].filter(Boolean);
    return { status: 'FAILED', detail: `Teya: ${codes.join(' ') || 'no status'}` };
  }
  if (attempt.error) {
    const detail = 'Teya reported a failure and then a success. Look the payment up there.';
    return { status: 'UNPROVEN', detail };
  }
  return {
    status: 'PAID',
    amount,
    transactionId: codeIn(form, 'refundid'),
    card: form.get('creditcardnumber')?.slice(-4),
  };
}

export function openTeya(config: ProviderConfig<'TEYA'>, settings: Settings): Gateway {
  const { merchantId, gatewayId, secretKey } = config;
  const root = settings.TEYA_API_URL ?? ROOTS[config.testMode ? 'test' : 'live'];

  /** Undefined unless it is genuine. */
  async function noticesIn({ body, findAttempt }: Callback): Promise<Notice[] | undefined> {
    const form = new URLSearchParams(String(body));
    const field = (name: string): string => form.get(name)?.trim() ?? '';
    const reference = field('orderid');
    const attempt = await findAttempt({ reference });
    // What was asked for comes first. A hash over anything else is for staff to look at.
    const signed = [
      attempt && { amount: toMajor(attempt.amount, attempt.currency), currency: attempt.currency },
      { amount: field('amount'), currency: field('currency') },
    ].find(
      (it) =>
        it &&
        isSameSecret(
          field('orderhash').toLowerCase(),
          teyaHash(secretKey, [reference, it.amount, it.currency]),
        ),
    );
    if (!signed) return undefined;
    const amount = fromMajor(signed.amount.replace(',', '.'), signed.currency);
    return attempt ? [{ attempt, outcome: outcomeOf(form, attempt, amount) }] : [];
  }

  return {
    async open({ attempt, description, contact, language, returnUrl, callbackUrl }) {
      const { reference, currency } = attempt;
      if (currency !== config.currency) {
        throw invalid('currency', `Teya cannot take ${currency}, only ${config.currency}.`);
      }
      const amount = toMajor(attempt.amount, currency);
      const signed = [merchantId, returnUrl, callbackUrl, reference, amount, currency];
      const formData = {
        merchantid: merchantId,
        paymentgatewayid: gatewayId,
        checkhash: teyaHash(secretKey, signed),
        orderid: reference,
        amount,
        currency,
        language: language === 'is' ? 'IS' : 'EN',
        buyeremail: contact.email ?? '',
        returnurlsuccess: returnUrl,
        returnurlsuccessserver: callbackUrl,
        returnurlcancel: returnUrl,
        returnurlerror: returnUrl,
        skipreceiptpage: '1',
        itemdescription_0: [...description].slice(-MAX_DESCRIPTION).join(''),
        itemcount_0: '1',
        itemunitamount_0: amount,
        itemamount_0: amount,
      };
      return { url: addressAt(root, 'securepay/default.aspx'), formData };
    },

    async readCallback(callback) {
      const notices = await noticesIn(callback);
      if (!notices) throw notGenuine('Check the secret key.');
      return { notices, reply: ACCEPTED };
    },

    readReturn: async (callback) => (await noticesIn(callback)) ?? [],

    async refund({ refund, attempt, transactionId }, signal) {
      if (!transactionId) {
        return { status: 'FAILED', detail: 'Teya gave no refund id. Refund by hand.' };
      }
      // The hash does not cover the amount, and Teya might return everything.
      if (refund.amount < attempt.amount && !config.partialRefunds) {
        return { status: 'FAILED', detail: 'partialRefunds is off for Teya. Refund by hand.' };
      }
      const form = new URLSearchParams({
        RefundId: transactionId,
        MerchantId: merchantId,
        PaymentGatewayId: gatewayId,
        amount: toMajor(refund.amount, refund.currency),
        Checkhash: teyaHash(secretKey, [merchantId, transactionId]),
      });
      const { httpStatus, body } = await askGateway(root, 'securepay/refund.aspx', {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: String(form),
        signal,
      });
      const reply = new URLSearchParams(body.trim());
      const code = reply.get('action_code');
      if (code === '000') return { status: 'SUCCEEDED' };
      if (code || reply.get('ret')?.toLowerCase() === 'false') {
        return { status: 'FAILED', detail: reply.get('message') || `Action code ${code}` };
      }
      return failIfRefused(failureOf(httpStatus, ['its reply has no action_code']));
    },
  };
}
