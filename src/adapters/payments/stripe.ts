// Stripe Checkout.
import Stripe from 'stripe';
import { z } from 'zod';
import type {
  Callback,
  Gateway,
  Notice,
  PaymentOutcome,
  RefundOutcome,
  RefundRequest,
} from '../../domain/payments/gateway.ts';
import type { ProviderConfig } from '../../domain/payments/provider-configs.ts';
import { DAY, MINUTE, SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { parse } from '../../platform/input.ts';
import { exponentOf } from '../../platform/money.ts';
import { jsonOf } from '../ask-gateway.ts';
import { endWithin, fromUnits, notGenuine, said, secondsOf, toUnits } from './wire.ts';

/** A session must last from 30 minutes to a day, counted by Stripe's clock from its arrival. */
const MARGIN = 2 * MINUTE;
const REPLAY_WINDOW_SECONDS = 300;

const NO_DECIMALS = /BIF|CLP|DJF|GNF|JPY|KMF|KRW|MGA|PYG|RWF|VND|VUV|XAF|XOF|XPF/;
const THREE_DECIMALS = /BHD|JOD|KWD|OMR|TND/;

/** Sources differ on UGX, and a wrong guess would charge a hundred times the price. */
function decimalsOf(currency: string): number | undefined {
  if (NO_DECIMALS.test(currency)) return 0;
  if (THREE_DECIMALS.test(currency)) return 3;
  return currency === 'ISK' || exponentOf(currency) === 2 ? 2 : undefined;
}

/** Stripe opens no page for an address that it finds odd. Given none, its page asks for one. */
const plainEmail = z.email();

const session = z.object({
  id: said,
  status: said,
  payment_status: said,
  payment_intent: z.union([z.string(), z.object({ id: z.string() })]).nullish(),
  amount_total: z.number().nullish(),
  currency: said,
});

const refundState = z.object({
  id: said,
  status: said,
  failure_reason: said,
  metadata: z.object({ waypost_refund: said }).nullish(),
});

const event = z.object({
  type: said,
  data: z.object({ object: z.looseObject({ object: said }) }),
});

/** A session is also "complete" while a bank debit is still on its way. */
function outcomeOf(reported: z.input<typeof session>): PaymentOutcome | undefined {
  const { payment_status, payment_intent: intent, amount_total, currency, status } = reported;
  if (payment_status !== 'paid') return status === 'expired' ? { status: 'EXPIRED' } : undefined;
  return {
    status: 'PAID',
    amount: fromUnits(decimalsOf, String(amount_total), String(currency).toUpperCase()),
    transactionId: typeof intent === 'string' ? intent : intent?.id,
  };
}

function refundOutcomeOf(reported: z.input<typeof refundState>): RefundOutcome {
  const { status, failure_reason } = reported;
  const id = reported.id ?? undefined;
  if (status === 'failed' || status === 'canceled') {
    return { status: 'FAILED', externalId: id, detail: failure_reason ?? status };
  }
  return { status: status === 'succeeded' ? 'SUCCEEDED' : 'PENDING', externalId: id };
}

async function noticesIn(callback: Callback): Promise<Notice[]> {
  const { type, data } = event.safeParse(jsonOf(callback.body)).data ?? {};
  if (data?.object.object === 'checkout.session') {
    const object = parse(session, data.object, 'data.object');
    const attempt = await callback.findAttempt({ externalId: object.id });
    const outcome: PaymentOutcome | undefined =
      type === 'checkout.session.async_payment_failed'
        ? { status: 'FAILED', detail: 'The bank did not pay.' }
        : outcomeOf(object);
    return attempt && outcome ? [{ attempt, outcome }] : [];
  }
  if (data?.object.object === 'refund') {
    const object = parse(refundState, data.object, 'data.object');
    const key = { id: object.metadata?.waypost_refund, externalId: object.id };
    const refund = await callback.findRefund(key);
    return refund ? [{ refund, outcome: refundOutcomeOf(object) }] : [];
  }
  return [];
}

/** The client repeats requests, so a conflict or a rate limit may follow one that went through. */
function isRefusal(error: unknown): error is Error {
  return (
    error instanceof Stripe.errors.StripeError &&
    [400, 401, 402, 403, 404].includes(error.statusCode ?? 0) &&
    error.code !== 'rate_limit' &&
    error.rawType !== 'idempotency_error'
  );
}

export function openStripe(config: ProviderConfig<'STRIPE'>, settings: Settings): Gateway {
  const root = new URL(settings.STRIPE_API_URL);
  const isPlain = root.protocol === 'http:';
  const { checkout, refunds, webhooks } = new Stripe(config.secretKey, {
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

  async function sendRefund({ refund, transactionId }: RefundRequest): Promise<RefundOutcome> {
    const wish = {
      payment_intent: transactionId ?? '',
      amount: toUnits('Stripe', decimalsOf, refund),
      metadata: { waypost_refund: refund.id },
    };
    try {
      return refundOutcomeOf(await refunds.create(wish, { idempotencyKey: refund.id }));
    } catch (error) {
      if (isRefusal(error)) return { status: 'FAILED', detail: error.message };
      throw error;
    }
  }

  return {
    async open({ attempt, description, contact, returnUrl, now }) {
      const expiresAt = endWithin(attempt.expiresAt, now, 30 * MINUTE + MARGIN, DAY - MARGIN);
      const price = {
        currency: attempt.currency.toLowerCase(),
        unit_amount: toUnits('Stripe', decimalsOf, attempt),
        product_data: { name: description },
      };
      const { id, url } = await checkout.sessions.create(
        {
          mode: 'payment',
          client_reference_id: attempt.reference,
          customer_email: plainEmail.safeParse(contact.email).data,
          line_items: [{ quantity: 1, price_data: price }],
          payment_intent_data: { description },
          // The customer must pay in the order's currency.
          adaptive_pricing: { enabled: false },
          success_url: returnUrl,
          cancel_url: returnUrl,
          expires_at: secondsOf(expiresAt),
        },
        { idempotencyKey: attempt.id },
      );
      if (!url) throw new Error('Its reply has no url.');
      return { url, externalId: id, expiresAt };
    },

    async readCallback(callback) {
      if (!isGenuine(callback))
        throw notGenuine("Check the webhook secret and the server's clock.");
      return { notices: await noticesIn(callback) };
    },

    check: async ({ externalId }) => outcomeOf(await checkout.sessions.retrieve(externalId ?? '')),

    async close({ externalId }) {
      // Stripe refuses where the session is no longer open, which is as good.
      await checkout.sessions.expire(externalId ?? '').catch((error) => {
        if (!isRefusal(error)) throw error;
      });
    },

    refund: sendRefund,

    /** An idempotency key lasts only a day, so the refund is looked for before it is sent again. */
    async checkRefund(request) {
      const { refund, transactionId } = request;
      if (refund.externalId) return refundOutcomeOf(await refunds.retrieve(refund.externalId));
      for await (const made of refunds.list({ payment_intent: transactionId ?? '', limit: 100 })) {
        if (made.metadata?.waypost_refund === refund.id) return refundOutcomeOf(made);
      }
      return sendRefund(request);
    },
  };
}
