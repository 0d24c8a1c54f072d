// The payment providers, each loaded when it is first used. A new one is one file, and one line here.
import type { Services } from '../domain/context/context.ts';
import type { Gateway } from '../domain/payments/gateway.ts';
import type { Settings } from '../platform/config/settings.ts';
import type { ProviderType } from '../platform/database/client.ts';

type Open = (config: never, settings: Settings) => Gateway;

const GATEWAYS: Partial<Record<ProviderType, () => Promise<Open>>> = {
  SANDBOX: async () => (await import('../adapters/payments/sandbox.ts')).openSandbox,
};

export function gatewaysWith(settings: Settings): Services['gateway'] {
  return async (type, config) => {
    const open = await GATEWAYS[type]?.();
    if (!open) throw new Error(`No adapter pays through ${type}`);
    return open(config as never, settings);
  };
}
