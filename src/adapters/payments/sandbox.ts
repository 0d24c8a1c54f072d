import type { Gateway } from '../../domain/payments/gateway.ts';

/** Its pay page is one of this server's own, beside the address that customers come back to. */
export function openSandbox(): Gateway {
  return {
    open: async ({ attempt, returnUrl }) => ({
      url: new URL(`../sandbox/${attempt.reference}`, returnUrl).href,
    }),
    readCallback: async () => ({ notices: [] }),
    close: async () => {},
    refund: async () => ({ status: 'SUCCEEDED' }),
    checkRefund: async () => ({ status: 'SUCCEEDED' }),
  };
}
