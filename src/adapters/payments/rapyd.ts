// Rapyd's hosted checkout page.
import { createHmac, randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Callback, Gateway, Notice, PaymentOutcome } from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import { DAY, HOUR, MINUTE } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { isSameSecret } from '../../platform/crypto.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { webAddress } from '../../platform/input.ts';
import { toMajor } from '../../platform/money.ts';
import { askGateway, jsonOf } from '../ask-gateway.ts';
import {
  noticesOf,
  outcomeOf,
  referenceOf,
  refundOutcomeOf,
  transaction,
} from './rapyd-reports.ts';
import {
  endWithin,
  failIfRefused,
  failureOf,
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

const envelope = z.object({
  status: z.object({ status: said, error_code: said, message: said }),
  data: z.unknown().optional(),
});
const newPage = z.object({ id: z.string(), redirect_url: webAddress });
const page = z.object({ status: said, payment: transaction.nullish() });

const list = z.array(transaction);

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
      'content-type': 'application/json',
      access_key: config.accessKey,
      signature: rapydSignature(config, { target, ...stamp }, body ?? ''),
    };
    const reply = await askGateway(root, `v1/${path}`, { method, headers, body, signal });
    const { status, data } = envelope.safeParse(jsonOf(reply.body)).data ?? {};
    if (reply.httpStatus < 300 && !status?.error_code) return readReply(shape, data);
    throw failureOf(reply.httpStatus, [status?.error_code, status?.message]);
  }

  async function check(
    attempt: PaymentAttempt,
    now: Date,
    signal: AbortSignal,
  ): Promise<PaymentOutcome | undefined> {
    const { status, payment } = await ask(`checkout/${attempt.externalId}`, page, { now, signal });
    // The page's copy of its payment need not be the latest.
    const latest =
      payment?.id && (await ask(`payments/${payment.id}`, transaction, { now, signal }));
    const outcome = latest ? outcomeOf(latest, attempt) : undefined;
    const isActive = latest && latest.status === 'ACT';
    const isOver = status === 'EXP' && outcome?.status !== 'PAID' && !isActive;
    return isOver ? { status: 'EXPIRED' } : outcome;
  }

  async function noticesIn(callback: Callback, signal: AbortSignal): Promise<Notice[]> {
    const { body, now, findAttempt } = callback;

    /** Its payment may not be booked yet. */
    async function attemptOf(transactionId?: string): Promise<PaymentAttempt | null> {
      const booked = await findAttempt({ transactionId });
      if (booked || !transactionId || !/^payment_\w+$/.test(transactionId)) return booked;
      const payment = await ask(`payments/${transactionId}`, transaction, { now, signal });
      return findAttempt({ reference: referenceOf(payment) });
    }

    const reported = z.object({ data: transaction }).safeParse(jsonOf(body)).data?.data;
    if (!reported) return [];
    if (!reported.id?.startsWith('payment_')) return noticesOf(reported, callback, attemptOf);
    const attempt = await findAttempt({
      transactionId: reported.id,
      reference: referenceOf(reported),
    });
    if (!attempt) return [];
    // The failure may be that of an earlier try on the same page.
    const told = outcomeOf(reported, attempt);
    const mayBeStale = attempt.status === 'UNDER_WAY' && told?.status === 'FAILED';
    const outcome = mayBeStale ? await check(attempt, now, signal) : told;
    return outcome ? [{ attempt, outcome }] : [];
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

    async readCallback(callback, signal) {
      const { url, headers, body, now } = callback;
      const stamp = { salt: headers.get('salt') ?? '', timestamp: headers.get('timestamp') ?? '' };
      const expected = rapydSignature(config, { target: url, ...stamp }, body);
      const isFresh = Math.abs(now.getTime() - Number(stamp.timestamp) * 1000) <= REPLAY_WINDOW;
      if (!isFresh || !isSameSecret(headers.get('signature') ?? '', expected)) {
        throw notGenuine("Check the keys, WAYPOST_PUBLIC_URL and the server's clock.");
      }
      return { notices: await noticesIn(callback, signal) };
    },

    check,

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
      const { id, kind, externalId } = refund;
      const path = `${kind === 'DISPUTE' ? 'disputes' : 'refunds'}/${externalId}`;
      const found = externalId
        ? await ask(path, transaction, { now, signal })
        : (await ask(`payments/${transactionId}/refunds`, list, { now, signal })).find(
            (it) => it.merchant_reference_id === id,
          );
      const detail = 'Rapyd does not list this refund. Look it up there, and resolve it.';
      return found ? refundOutcomeOf(found) : { status: 'PENDING', detail };
    },

    async listRefunds(listing, signal) {
      const { now, findAttempt, refundsSince, disputesSince } = listing;
      const notices: Notice[] = [];
      for (const [path, since] of Object.entries({
        refunds: refundsSince,
        disputes: disputesSince,
      })) {
        const listed = await ask(`${path}?limit=100`, list, { now, signal });
        for (const item of listed.filter((it) => (it.created_at ?? Infinity) >= secondsOf(since)))
          notices.push(
            ...(await noticesOf(item, listing, (transactionId) => findAttempt({ transactionId }))),
          );
      }
      return notices;
    },
  };
}
