import type { ServerResponse } from 'node:http';
import type { Plugin } from 'graphql-yoga';
import { addressKeyOf } from '../../../domain/accounts/rate-limit.ts';
import type { ServerContext } from '../../../domain/context/context.ts';
import { WaypostError } from '../../../platform/errors.ts';

const MAX_OF_AN_ADDRESS = 100;
const RETRY = { limit: 'subscriptions', retryAfter: 30 };

/** Counts a subscription for as long as its response is open. */
export function subscriptionLimit(): Plugin<ServerContext & { res: ServerResponse }> {
  /** Each with the address that it counts against, if any. */
  const open = new Map<ServerResponse, string | undefined>();
  return {
    onSubscribe({ args: { contextValue: ctx } }) {
      const { res, actor, settings } = ctx;
      const max = settings.WAYPOST_MAX_SUBSCRIPTIONS;
      if (open.size >= max) {
        const message = `This server keeps at most ${max} subscriptions open. Try again later.`;
        throw new WaypostError('UNAVAILABLE', message, RETRY);
      }
      const key = actor.kind === 'apiKey' ? undefined : addressKeyOf(ctx, 'subscription');
      if (key && [...open.values()].filter((it) => it === key).length >= MAX_OF_AN_ADDRESS) {
        const message = `An address may keep ${MAX_OF_AN_ADDRESS} subscriptions open.`;
        throw new WaypostError('RATE_LIMITED', message, RETRY);
      }
      if (res.closed) return;
      open.set(res, key);
      res.once('close', () => open.delete(res));
    },
  };
}
