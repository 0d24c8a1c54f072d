// What each payment provider must be told.
import { z } from 'zod';
import { currency, line } from '../../platform/input.ts';

const credential = line(500);
const testMode = z.boolean().default(false).describe("Uses the provider's test system.");

export const PROVIDER_CONFIGS = {
  STRIPE: z
    .object({
      secretKey: credential.describe('A secret or restricted key.'),
      webhookSecret: credential.describe(
        "The signing secret of the endpoint at the provider's callbackUrl.",
      ),
    })
    .meta({ title: 'StripeConfigInput' }),
  RAPYD: z
    .object({
      accessKey: credential.describe('The access key.'),
      secretKey: credential.describe('Its secret.'),
      testMode,
    })
    .meta({ title: 'RapydConfigInput' }),
  TEYA: z
    .object({
      merchantId: credential.describe("The merchant's id."),
      gatewayId: credential.describe("The payment gateway's id."),
      secretKey: credential.describe('Its secret key.'),
      currency: currency.describe('The one currency of this merchant and gateway.'),
      partialRefunds: z
        .boolean()
        .default(false)
        .describe('Turn it on once Teya has confirmed that it refunds part of a payment.'),
      useTickets: z
        .boolean()
        .default(false)
        .describe("Makes links with Teya's Ticket API, so that only Teya can confirm a payment."),
      testMode,
    })
    .meta({
      title: 'TeyaConfigInput',
      about:
        "Without useTickets, a customer sees the address that Teya's server calls. Should Teya " +
        'hand out its success hash on a decline, which is not known, they could forge a payment.',
    }),
  STRAUMUR: z
    .object({
      apiKey: credential.describe('The API key.'),
      terminalId: credential.describe("The terminal's identifier."),
      hmacKey: credential
        .regex(/^[\da-f]+$/i, 'must be hexadecimal.')
        .describe("The webhook's HMAC key."),
      webhookApiKey: credential
        .optional()
        .describe("The webhook's API key. With it, a full refund made at Straumur is booked too."),
      testMode,
    })
    .meta({ title: 'StraumurConfigInput' }),
};

export type ProviderConfig<T extends keyof typeof PROVIDER_CONFIGS> = z.output<
  (typeof PROVIDER_CONFIGS)[T]
>;
