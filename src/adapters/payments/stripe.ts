// Stripe Checkout.
import Stripe from 'stripe';
import { z } from 'zod';
import { mailboxOf } from '../../domain/clients/client-input.ts';
import {
  type Callback,
  type Gateway,
  type Notice,
  type RefundOutcome,
  type RefundRequest,
  Refusal,
} from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import { DAY, MINUTE, SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { jsonOf } from '../ask-gateway.ts';
import {
  BANK_REFUSED,
  decimalsOf,
  idOf,
  type Movement,
  movement,
  noticesOf,
  outcomeOf,
  refundOutcomeOf,
  session,
} from './stripe-reports.ts';
import { endWithin, failIfRefused, notGenuine, said, secondsOf, toUnits } from './wire.ts';

/** A session must last from 30 minutes to a day, counted by Stripe's clock from its arrival. */
const MARGIN = 2 * MINUTE;
const REPLAY_WINDOW_SECONDS = 300;

/** Stripe opens no page for an address that it finds odd. Given none, its page asks for one. */
const plainEmail = z.email();

const event = z.object({
  type: said,
  data: z.object({ object: z.looseObject({ object: said }) }),
});

/** The client repeats requests, so a conflict or a rate limit may follow one that went through. */
function asRefusal(error: unknown): never {
  const isRefusal =
    error instanceof Stripe.errors.StripeError &&
    [400, 401, 402, 403, 404].includes(error.statusCode ?? 0) &&
    error.code !== 'rate_limit' &&
    error.rawType !== 'idempotency_error';
  throw isRefusal ? new Refusal(error.message, error.statusCode ?? 0) : error;
}

async function all(list: AsyncIterable<Movement>): Promise<Movement[]> {
  const items: Movement[] = [];
  for await (const item of list) items.push(item);
  return items;
}

export function openStripe(config: ProviderConfig<'STRIPE'>, settings: Settings): Gateway {
  const root = new URL(settings.STRIPE_API_URL);
  const isPlain = root.protocol === 'http:';
  const { checkout, disputes, refunds, webhooks } = new Stripe(config.secretKey, {
    host: root.hostname,
    port: root.port || (isPlain ? 80 : 443),
    protocol: isPlain ? 'http' : 'https',
    // Two tries fit into the time that a provider is given.
    timeout: 7 * SECOND,
    maxNetworkRetries: 1,
    telemetry: false,
  });

  function isGenuine({ body, headers, now }: Callback): boolean | undefined {
    try {
      return webhooks.signature?.verifyHeader(
        body,
        headers.get('stripe-signature') ?? '',
        config.webhookSecret,
        REPLAY_WINDOW_SECONDS,
        undefined,
        now.getTime(),
      );
    } catch (error) {
      if (error instanceof Stripe.errors.StripeSignatureVerificationError) return false;
      throw error;
    }
  }

  const refundsOf = (payment_intent = ''): Promise<Movement[]> =>
    all(refunds.list({ payment_intent, limit: 100 }));

  async function noticesIn(callback: Callback): Promise<Notice[]> {
    const { type, data } = event.safeParse(jsonOf(callback.body)).data ?? {};
    const subject = data?.object.object;
    if (subject === 'checkout.session') {
      const object = parse(session, data?.object, 'data.object');
      const attempt = await callback.findAttempt({ externalId: object.id });
      const hasFailed = type === 'checkout.session.async_payment_failed';
      const outcome = hasFailed ? BANK_REFUSED : outcomeOf(object);
      return attempt && outcome ? [{ attempt, outcome }] : [];
    }
    if (subject !== 'refund' && subject !== 'dispute' && type !== 'charge.refunded') return [];

    /** Its payment may not be booked yet. */
    async function attemptOf(transactionId?: string): Promise<PaymentAttempt | null> {
      const booked = await callback.findAttempt({ transactionId });
      if (booked || !transactionId) return booked;
      const { data: pages } = await checkout.sessions.list({ payment_intent: transactionId });
      return callback.findAttempt({ externalId: pages[0]?.id });
    }

    const object = parse(movement, data?.object, 'data.object');
    if (subject !== 'charge') return noticesOf(object, callback, attemptOf);
    const paidBy = idOf(object.payment_intent);
    const made = (await attemptOf(paidBy)) ? await refundsOf(paidBy) : [];
    return (await Promise.all(made.map((it) => noticesOf(it, callback, attemptOf)))).flat();
  }

  function sendRefund({ refund, transactionId }: RefundRequest): Promise<RefundOutcome> {
    const wish = {
      payment_intent: transactionId ?? '',
      amount: toUnits('Stripe', decimalsOf, refund),
      metadata: { waypost_refund: refund.id },
    };
    const made = refunds.create(wish, { idempotencyKey: refund.id }).catch(asRefusal);
    return made.then(refundOutcomeOf, failIfRefused);
  }

  return {
    async open({ attempt, description, contact, returnUrl, now }) {
      const expiresAt = endWithin(attempt.expiresAt, now, 30 * MINUTE + MARGIN, DAY - MARGIN);
      const price = {
        currency: attempt.currency.toLowerCase(),
        unit_amount: toUnits('Stripe', decimalsOf, attempt),
        product_data: { name: description },
      };
      const { id, url } = await checkout.sessions
        .create(
          {
            mode: 'payment',
            client_reference_id: attempt.reference,
            customer_email: plainEmail.safeParse(mailboxOf(contact)).data,
            line_items: [{ quantity: 1, price_data: price }],
            payment_intent_data: { description },
            // The customer must pay in the order's currency.
            adaptive_pricing: { enabled: false },
            success_url: returnUrl,
            cancel_url: returnUrl,
            expires_at: secondsOf(expiresAt),
          },
          { idempotencyKey: attempt.id },
        )
        .catch(asRefusal);
      if (!url) throw new Error('Its reply has no url.');
      return { url, externalId: id, expiresAt };
    },

    async readCallback(callback) {
      if (!isGenuine(callback))
        throw notGenuine("Check the webhook secret and the server's clock.");
      return { notices: await noticesIn(callback) };
    },

    async check({ externalId }) {
      const expand = ['payment_intent'];
      return outcomeOf(await checkout.sessions.retrieve(externalId ?? '', { expand }));
    },

    async close({ externalId }) {
      // Stripe refuses where the session is no longer open, which is as good.
      await checkout.sessions
        .expire(externalId ?? '')
        .catch(asRefusal)
        .catch(failIfRefused);
    },

    refund: sendRefund,

    /** An idempotency key lasts only a day, so the refund is looked for before it is sent again. */
    async checkRefund(request) {
      const { refund, transactionId } = request;
      const { id, kind, externalId } = refund;
      if (externalId)
        return refundOutcomeOf(
          await (kind === 'DISPUTE' ? disputes : refunds).retrieve(externalId),
        );
      const made = await refundsOf(transactionId ?? '');
      const own = made.find(({ metadata }) => metadata?.waypost_refund === id);
      return own ? refundOutcomeOf(own) : sendRefund(request);
    },

    async listRefunds(listing) {
      const since = (time: Date): Stripe.RefundListParams & Stripe.DisputeListParams => ({
        created: { gte: secondsOf(time) },
        limit: 100,
      });
      const listed = await Promise.all([
        all(refunds.list(since(listing.refundsSince))),
        all(disputes.list(since(listing.disputesSince))),
      ]);
      const notices: Notice[] = [];
      for (const item of listed.flatMap((newestFirst) => newestFirst.toReversed()))
        notices.push(
          ...(await noticesOf(item, listing, (transactionId) =>
            listing.findAttempt({ transactionId }),
          )),
        );
      return notices;
    },
  };
}
