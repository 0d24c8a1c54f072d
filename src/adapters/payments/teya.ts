// Teya's SecurePay: a form that the customer's browser posts, or a ticket. It has no status call.
import { createHmac } from 'node:crypto';
import { mailboxOf } from '../../domain/clients/client-input.ts';
import {
  type Callback,
  type Gateway,
  type Link,
  type Notice,
  type PaymentOutcome,
  Refusal,
} from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { isSameSecret } from '../../platform/crypto.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { type Money, toMajor } from '../../platform/money.ts';
import { addressAt, askGateway } from '../ask-gateway.ts';
import { failIfRefused, failureOf, fromMajor, notGenuine } from './wire.ts';

const ROOTS = { live: 'https://securepay.borgun.is', test: 'https://test.borgun.is' };
const TICKETS = 'securepay/ticket.aspx';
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

const BROWSER_ONLY =
  "The customer's browser reported a success that Teya's server has not. Look the payment up there.";

/**
 * The hash does not cover the status, so the customer may have seen it without paying. It proves
 * nothing from their browser, nor once it has come with a failure.
 */
function outcomeOf(
  form: URLSearchParams,
  { status, error }: PaymentAttempt,
  amount: Money,
  isFromServer: boolean,
): PaymentOutcome {
  if (codeIn(form, 'status')?.toUpperCase() !== 'OK') {
    const codes = [codeIn(form, 'status'), codeIn(form, 'errorcode')].filter(Boolean);
    return { status: 'FAILED', detail: `Teya: ${codes.join(' ') || 'no status'}` };
  }
  if (status === 'FAILED' || (error && !error.endsWith(BROWSER_ONLY))) {
    const detail = 'Teya reported a failure and then a success. Look the payment up there.';
    return { status: 'UNPROVEN', detail };
  }
  if (!isFromServer) return { status: 'UNPROVEN', detail: BROWSER_ONLY };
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

  /** It goes into the address for Teya's server. With a ticket, the customer never sees that. */
  const keyFor = (reference: string): string => teyaHash(secretKey, ['callback', reference]);

  async function post(
    path: string,
    fields: Record<string, string>,
    signal: AbortSignal,
  ): Promise<[reply: URLSearchParams, httpStatus: number]> {
    const { httpStatus, body } = await askGateway(root, path, {
      method: 'POST',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
      body: String(new URLSearchParams(fields)),
      signal,
    });
    return [new URLSearchParams(body.trim()), httpStatus];
  }

  async function ticketFor(fields: Record<string, string>, signal: AbortSignal): Promise<Link> {
    const [reply, httpStatus] = await post(TICKETS, fields, signal);
    const ticket = reply.get('ticket');
    if (ticket)
      return {
        url: addressAt(root, `${TICKETS}?${new URLSearchParams({ ticket })}`),
        externalId: ticket,
      };
    const words = reply.get('message') ?? reply.get('Message') ?? 'its reply has no ticket';
    throw reply.has('ret') ? new Refusal(words, httpStatus) : failureOf(httpStatus, [words]);
  }

  /** Undefined unless it is genuine. */
  async function noticesIn(
    { body, query, findAttempt }: Callback,
    isCallback: boolean,
  ): Promise<Notice[] | undefined> {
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
    if (!attempt) return [];
    const isTicket = attempt.externalId !== null;
    const isFromServer = isTicket
      ? isSameSecret(query.get('key') ?? '', keyFor(reference))
      : isCallback && field('step').toLowerCase() !== 'confirmation';
    return [{ attempt, outcome: outcomeOf(form, attempt, amount, isFromServer) }];
  }

  return {
    async open({ attempt, description, contact, language, returnUrl, callbackUrl }, signal) {
      const { reference, currency } = attempt;
      if (currency !== config.currency) {
        throw invalid('currency', `Teya cannot take ${currency}, only ${config.currency}.`);
      }
      const amount = toMajor(attempt.amount, currency);
      const serverUrl = config.useTickets ? `${callbackUrl}?key=${keyFor(reference)}` : callbackUrl;
      const signed = [merchantId, returnUrl, serverUrl, reference, amount, currency];
      const formData = {
        merchantid: merchantId,
        paymentgatewayid: gatewayId,
        checkhash: teyaHash(secretKey, signed),
        orderid: reference,
        amount,
        currency,
        language: language === 'is' ? 'IS' : 'EN',
        buyeremail: mailboxOf(contact) ?? '',
        returnurlsuccess: returnUrl,
        returnurlsuccessserver: serverUrl,
        returnurlcancel: returnUrl,
        returnurlerror: returnUrl,
        skipreceiptpage: '1',
        itemdescription_0: [...description].slice(-MAX_DESCRIPTION).join(''),
        itemcount_0: '1',
        itemunitamount_0: amount,
        itemamount_0: amount,
      };
      if (config.useTickets) return ticketFor(formData, signal);
      return { url: addressAt(root, 'securepay/default.aspx'), formData };
    },

    async readCallback(callback) {
      const notices = await noticesIn(callback, true);
      if (!notices) throw notGenuine('Check the secret key.');
      return { notices, reply: ACCEPTED };
    },

    readReturn: async (callback) => (await noticesIn(callback, false)) ?? [],

    async refund({ refund, attempt, transactionId }, signal) {
      if (!transactionId) {
        return { status: 'FAILED', detail: 'Teya gave no refund id. Refund by hand.' };
      }
      // The hash does not cover the amount, and Teya might return everything.
      if (refund.amount < attempt.amount && !config.partialRefunds) {
        return { status: 'FAILED', detail: 'partialRefunds is off for Teya. Refund by hand.' };
      }
      const form = {
        RefundId: transactionId,
        MerchantId: merchantId,
        PaymentGatewayId: gatewayId,
        amount: toMajor(refund.amount, refund.currency),
        Checkhash: teyaHash(secretKey, [merchantId, transactionId]),
      };
      const [reply, httpStatus] = await post('securepay/refund.aspx', form, signal);
      const code = reply.get('action_code');
      if (code === '000') return { status: 'SUCCEEDED' };
      if (code || reply.get('ret')?.toLowerCase() === 'false') {
        return { status: 'FAILED', detail: reply.get('message') || `Action code ${code}` };
      }
      return failIfRefused(failureOf(httpStatus, ['its reply has no action_code']));
    },
  };
}
