// Rapyd's hosted checkout page.
import { createHmac, randomBytes } from 'node:crypto';
import { z } from 'zod';
import type {
  Callback,
  Gateway,
  Notice,
  PaymentOutcome,
  RefundOutcome,
} from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import { DAY, HOUR, MINUTE } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { isSameSecret } from '../../platform/crypto.ts';
import { invalid } from '../../platform/errors.ts';
import { webAddress } from '../../platform/input.ts';
import { toMajor } from '../../platform/money.ts';
import { askGateway, jsonOf } from '../ask-gateway.ts';
import {
  endWithin,
  failIfRefused,
  failureOf,
  fromMajor,
  notGenuine,
  readReply,
  said,
  secondsOf,
} from './wire.ts';

const ROOTS = { live: 'https://api.rapyd.net', test: 'https://sandboxapi.rapyd.net' };

/** Wide, as it is not known whether a retry is signed anew. A repeat changes nothing. */
const REPLAY_WINDOW = HOUR;

type Keys = Pick<ProviderConfig<'RAPYD'>, 'accessKey' | 'secretKey'>;

/** `target` is a request's method and path, or a webhook's whole address. It is Base64 of hex. */
export function rapydSignature(
  { accessKey, secretKey }: Keys,
  { target, salt, timestamp }: { target: string; salt: string; timestamp: string },
  body: string | Buffer,
): string {
  const mac = createHmac('sha256', secretKey);
  mac.update(target + salt + timestamp + accessKey + secretKey).update(body);
  return Buffer.from(mac.digest('hex')).toString('base64');
}

/** A payment or a refund. */
const transaction = z.object({
  id: said,
  status: said,
  amount: z.union([z.number(), z.string()]).nullish(),
  currency_code: said,
  merchant_reference_id: said,
  metadata: z.object({ waypost_reference: said }).nullish().catch(null),
  payment_method_data: z.object({ last4: said }).nullish().catch(null),
  failure_message: said,
  failure_reason: said,
});
type Transaction = z.output<typeof transaction>;

const envelope = z.object({
  status: z.object({ status: said, error_code: said, message: said }),
  data: z.unknown().optional(),
});
const newPage = z.object({ id: z.string(), redirect_url: webAddress });
const page = z.object({ status: said, payment: transaction.nullish() });

/** Only a closed payment is paid. PAYMENT_SUCCEEDED also comes for one that is still active. */
function outcomeOf(payment: Transaction): PaymentOutcome | undefined {
  if (payment.status === 'ERR') return { status: 'FAILED', detail: payment.failure_message };
  if (payment.status !== 'CLO') return undefined;
  return {
    status: 'PAID',
    amount: fromMajor(String(payment.amount), payment.currency_code ?? ''),
    transactionId: payment.id,
    card: payment.payment_method_data?.last4,
  };
}

function refundOutcomeOf({ id, status = '', failure_reason }: Transaction): RefundOutcome {
  if (/^(rejected|error|canceled)$/i.test(status)) {
    return { status: 'FAILED', externalId: id, detail: failure_reason ?? status };
  }
  return { status: /^completed$/i.test(status) ? 'SUCCEEDED' : 'PENDING', externalId: id };
}

async function noticesIn(callback: Callback): Promise<Notice[]> {
  const reported = z.object({ data: transaction }).safeParse(jsonOf(callback.body)).data?.data;
  if (reported?.id?.startsWith('refund_')) {
    const key = { id: reported.merchant_reference_id, externalId: reported.id };
    const refund = await callback.findRefund(key);
    return refund ? [{ refund, outcome: refundOutcomeOf(reported) }] : [];
  }
  if (!reported?.id?.startsWith('payment_')) return [];
  const reference = reported.metadata?.waypost_reference ?? reported.merchant_reference_id;
  const [attempt, outcome] = [await callback.findAttempt({ reference }), outcomeOf(reported)];
  return attempt && outcome ? [{ attempt, outcome }] : [];
}

const amountOf = ({ amount, currency }: { amount: bigint; currency: string }): object => ({
  amount: Number(toMajor(amount, currency)),
  currency,
});

export function openRapyd(config: ProviderConfig<'RAPYD'>, settings: Settings): Gateway {
  const root = settings.RAPYD_API_URL ?? ROOTS[config.testMode ? 'test' : 'live'];

  async function ask<T>(
    path: string,
    shape: z.ZodType<T>,
    { now, signal, post }: { now: Date; signal: AbortSignal; post?: object },
  ): Promise<T> {
    const [method, body] = post ? ['POST', JSON.stringify(post)] : ['GET', undefined];
    const stamp = { salt: randomBytes(8).toString('hex'), timestamp: String(secondsOf(now)) };
    const target = `${method.toLowerCase()}/v1/${path}`;
    const headers = {
      ...stamp,
      'content-type': body && 'application/json',
      access_key: config.accessKey,
      signature: rapydSignature(config, { target, ...stamp }, body ?? ''),
    };
    const reply = await askGateway(root, `v1/${path}`, { method, headers, body, signal });
    const { status, data } = envelope.safeParse(jsonOf(reply.body)).data ?? {};
    if (reply.httpStatus < 300 && !status?.error_code) return readReply(shape, data);
    throw failureOf(reply.httpStatus, [status?.error_code, status?.message]);
  }

  return {
    async open({ attempt, country, language, returnUrl, now }, signal) {
      if (!country) throw invalid('country', "Rapyd needs the workspace's country to be set.");
      const expiresAt = endWithin(attempt.expiresAt, now, 2 * MINUTE, 29 * DAY);
      // Rapyd refuses a local address. The customer then stays on its last page.
      const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(new URL(returnUrl).hostname);
      const back = isLocal ? undefined : returnUrl;
      const post = {
        ...amountOf(attempt),
        country,
        language,
        merchant_reference_id: attempt.reference,
        metadata: { waypost_reference: attempt.reference },
        complete_checkout_url: back,
        cancel_checkout_url: back,
        complete_payment_url: back,
        error_payment_url: back,
        page_expiration: secondsOf(expiresAt),
      };
      const made = await ask('checkout', newPage, { now, signal, post });
      return { url: made.redirect_url, externalId: made.id, expiresAt };
    },

    async readCallback(callback) {
      const { url, headers, body, now } = callback;
      const stamp = { salt: headers.get('salt') ?? '', timestamp: headers.get('timestamp') ?? '' };
      const expected = rapydSignature(config, { target: url, ...stamp }, body);
      const isFresh = Math.abs(now.getTime() - Number(stamp.timestamp) * 1000) <= REPLAY_WINDOW;
      if (!isFresh || !isSameSecret(headers.get('signature') ?? '', expected)) {
        throw notGenuine("Check the keys, WAYPOST_PUBLIC_URL and the server's clock.");
      }
      return { notices: await noticesIn(callback) };
    },

    async check({ externalId }, now, signal) {
      const { status, payment } = await ask(`checkout/${externalId}`, page, { now, signal });
      // The page's copy of its payment need not be the latest.
      const latest =
        payment?.id && (await ask(`payments/${payment.id}`, transaction, { now, signal }));
      const outcome = latest ? outcomeOf(latest) : undefined;
      const isUnderWay = latest && latest.status === 'ACT';
      return status === 'EXP' && outcome?.status !== 'PAID' && !isUnderWay
        ? { status: 'EXPIRED' }
        : outcome;
    },

    refund({ refund, transactionId, now }, signal) {
      const post = {
        payment: transactionId,
        ...amountOf(refund),
        merchant_reference_id: refund.id,
      };
      return ask('refunds', transaction, { now, signal, post }).then(
        refundOutcomeOf,
        failIfRefused,
      );
    },

    /** Rapyd would carry out a repeated refund, so one that cannot be found is left to staff. */
    async checkRefund({ refund, transactionId, now }, signal) {
      const all = z.array(transaction);
      const found = refund.externalId
        ? await ask(`refunds/${refund.externalId}`, transaction, { now, signal })
        : (await ask(`payments/${transactionId}/refunds`, all, { now, signal })).find(
            (it) => it.merchant_reference_id === refund.id,
          );
      const detail = 'Rapyd does not list this refund. Look it up there, and resolve it.';
      return found ? refundOutcomeOf(found) : { status: 'PENDING', detail };
    },
  };
}
