// The payment providers, each loaded on first use. A new one is one file, and one line here.
import type { Services } from '../domain/context/context.ts';
import type { Gateway } from '../domain/payments/gateway.ts';
import type { Settings } from '../platform/config/settings.ts';
import type { ProviderType } from '../platform/database/client.ts';

type Open = (config: never, settings: Settings) => Gateway;

const GATEWAYS: Record<ProviderType, () => Promise<Open>> = {
  SANDBOX: async () => (await import('../adapters/payments/sandbox.ts')).openSandbox,
  STRIPE: async () => (await import('../adapters/payments/stripe.ts')).openStripe,
  RAPYD: async () => (await import('../adapters/payments/rapyd.ts')).openRapyd,
  TEYA: async () => (await import('../adapters/payments/teya.ts')).openTeya,
  STRAUMUR: async () => (await import('../adapters/payments/straumur.ts')).openStraumur,
};

export function gatewaysWith(settings: Settings): Services['gateway'] {
  return async (type, config) => (await GATEWAYS[type]())(config as never, settings);
}
