// Straumur's hosted checkout.
import { createHmac } from 'node:crypto';
import { z } from 'zod';
import type { Callback, Gateway, Notice } from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import { DAY, MINUTE } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { isSameSecret } from '../../platform/crypto.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { webAddress } from '../../platform/input.ts';
import { exponentOf, type Money } from '../../platform/money.ts';
import { askGateway, jsonOf } from '../ask-gateway.ts';
import {
  endWithin,
  failIfRefused,
  failureOf,
  fromUnits,
  notGenuine,
  readReply,
  said,
  toUnits,
} from './wire.ts';

const ROOTS = {
  live: 'https://greidslugatt.straumur.is',
  test: 'https://checkout-api.staging.straumur.is',
};

/** How it counts yen, or a currency with three decimals, is not known. */
const decimalsOf = (currency: string): number | undefined =>
  currency === 'ISK' || exponentOf(currency) === 2 ? 2 : undefined;

const signedFields = z.object({
  checkoutReference: said,
  payfacReference: said,
  merchantReference: said,
  amount: said,
  currency: said,
  reason: said,
  success: said,
});

const webhook = signedFields.extend({
  hmacSignature: z.string(),
  additionalData: z.object({ eventType: said, cardNumber: said }).nullish().catch(null),
});
type Webhook = z.output<typeof webhook>;

const newCheckout = z.object({ url: webAddress, checkoutReference: z.string() });
const checkoutStatus = z.object({ status: z.string(), payfacReference: said });
const received = z.object({ payfacReference: said }).catch({ payfacReference: undefined });
const fault = z.object({ errorCode: z.coerce.string().optional(), errorMessage: said });

export function straumurSignature(
  hmacKey: string,
  reported: z.output<typeof signedFields>,
): string {
  const key = Buffer.from(hmacKey.length % 2 ? `${hmacKey}0` : hmacKey, 'hex');
  const values = signedFields.keyof().options.map((name) => reported[name] ?? '');
  return createHmac('sha256', key).update(values.join(':')).digest('base64');
}

export function openStraumur(config: ProviderConfig<'STRAUMUR'>, settings: Settings): Gateway {
  const root = settings.STRAUMUR_API_URL ?? ROOTS[config.testMode ? 'test' : 'live'];

  async function ask(path: string, signal: AbortSignal, post?: object): Promise<unknown> {
    const { httpStatus, body } = await askGateway(root, `api/v1/${path}`, {
      method: post ? 'POST' : 'GET',
      headers: { 'content-type': post && 'application/json', 'x-api-key': config.apiKey },
      body: post && JSON.stringify(post),
      signal,
    });
    if (httpStatus < 300) return jsonOf(body);
    const { errorCode, errorMessage } = fault.safeParse(jsonOf(body)).data ?? {};
    throw failureOf(httpStatus, [errorCode, errorMessage]);
  }

  async function statusOf(
    { externalId }: PaymentAttempt,
    signal: AbortSignal,
  ): Promise<z.output<typeof checkoutStatus>> {
    const path = `hostedcheckout/status/${encodeURIComponent(externalId ?? '')}`;
    return readReply(checkoutStatus, await ask(path, signal));
  }

  /**
   * A refund that Waypost does not know by its references. A capture, relabelled, would look like a
   * full one, so that is believed only with the webhook's key, which vouches for the event's type.
   */
  function refundNoticeOf(
    attempt: PaymentAttempt,
    externalId: string,
    amount: Money,
    { headers }: Callback,
  ): Notice {
    const { webhookApiKey: key } = config;
    const isVouchedFor = key && isSameSecret(headers.get('authorization') ?? '', key);
    if (!isVouchedFor && amount.minor >= attempt.amount) {
      const doubt = `Straumur reports a full refund (${externalId}) that cannot be verified without webhookApiKey. Look it up there, and record or resolve it.`;
      return { attempt, doubt };
    }
    const refund = { kind: 'PROVIDER_REFUND', status: 'SUCCEEDED', mayBeOurs: true } as const;
    return { attempt, providerRefund: { ...refund, externalId, amount } };
  }

  /**
   * The event's type is not signed, so by itself it never decides that money has moved. A refund is
   * known by its signed references, and a payment by the status call naming the signed transaction.
   */
  async function noticeOf(
    reported: Webhook,
    callback: Callback,
    signal: AbortSignal,
  ): Promise<Notice | undefined> {
    const { payfacReference, reason: detail, additionalData } = reported;
    const isSuccess = reported.success === 'true';
    if (!isSuccess && reported.success !== 'false') return undefined;
    const amount = fromUnits(decimalsOf, reported.amount ?? '', reported.currency ?? '');

    const refund = await callback.findRefund({
      id: reported.merchantReference,
      externalId: payfacReference,
    });
    if (refund) {
      if (amount.minor !== refund.amount || amount.currency !== refund.currency) {
        const other = 'Straumur reported another amount. Look it up there, and resolve it.';
        return { refund, outcome: { status: 'PENDING', detail: other } };
      }
      const status = isSuccess ? 'SUCCEEDED' : 'FAILED';
      return { refund, outcome: { status, externalId: payfacReference, detail } };
    }

    const attempt = await callback.findAttempt({
      externalId: reported.checkoutReference,
      reference: reported.merchantReference,
    });
    if (attempt && isSuccess && payfacReference && additionalData?.eventType === 'Refund') {
      const isThePayment = (await statusOf(attempt, signal)).payfacReference === payfacReference;
      return isThePayment ? undefined : refundNoticeOf(attempt, payfacReference, amount, callback);
    }
    if (!attempt || attempt.status === 'PAID' || additionalData?.eventType !== 'Authorization') {
      return undefined;
    }
    if (!isSuccess) return { attempt, outcome: { status: 'FAILED', detail } };
    const { status, payfacReference: transactionId } = await statusOf(attempt, signal);
    if (status !== 'Completed' || transactionId !== payfacReference) return undefined;
    const card = additionalData.cardNumber;
    return { attempt, outcome: { status: 'PAID', amount, transactionId, card } };
  }

  return {
    async open({ attempt, language, returnUrl, now }, signal) {
      const expiresAt = endWithin(attempt.expiresAt, now, 6 * MINUTE, DAY - 2 * MINUTE);
      const reply = await ask('hostedcheckout', signal, {
        amount: toUnits('Straumur', decimalsOf, attempt),
        currency: attempt.currency,
        reference: attempt.reference,
        terminalIdentifier: config.terminalId,
        returnUrl,
        abandonUrl: returnUrl,
        culture: language === 'is' ? 'is' : 'en',
        expiresAt: expiresAt.toISOString(),
      });
      const { url, checkoutReference } = readReply(newCheckout, reply);
      return { url, externalId: checkoutReference, expiresAt };
    },

    async readCallback(callback, signal) {
      const reported = webhook.safeParse(jsonOf(callback.body)).data;
      if (
        !reported ||
        !isSameSecret(reported.hmacSignature, straumurSignature(config.hmacKey, reported))
      ) {
        throw notGenuine('Check the HMAC key.');
      }
      const notice = await noticeOf(reported, callback, signal);
      return { notices: notice ? [notice] : [] };
    },

    async check(attempt, _now, signal) {
      const { status, payfacReference } = await statusOf(attempt, signal);
      if (status === 'Completed') return { status: 'PAID', transactionId: payfacReference };
      return status === 'Expired' ? { status: 'EXPIRED' } : undefined;
    },

    /** The outcome comes by webhook alone. */
    refund: ({ refund, transactionId }, signal) =>
      ask('modification/refund', signal, {
        reference: refund.id,
        payfacReference: transactionId,
        amount: toUnits('Straumur', decimalsOf, refund),
        currency: refund.currency,
      }).then((reply) => {
        const { payfacReference: own } = received.parse(reply);
        return { status: 'PENDING' as const, externalId: own === transactionId ? undefined : own };
      }, failIfRefused),
  };
}
