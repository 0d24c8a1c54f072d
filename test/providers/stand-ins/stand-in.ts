import { randomUUID } from 'node:crypto';
import { Receiver } from '../../support/receiver.ts';

export const newId = (prefix: string) => prefix + randomUUID().replaceAll('-', '');

/**
 * A payment provider on loopback. Each kind has `config`, `pay(link, { amount, currency })` and
 * `decline(link)`. The last two return the callback that it would send, for a test to deliver.
 */
export class StandIn {
  http = new Receiver();
  /** The payment pages by address, and the refunds that were carried out or begun. */
  pages = new Map();
  refunds = [];
  disputes = [];

  reset(clock) {
    this.clock = clock;
    /** DOWN: nothing is done. LOST: it is done, but the answer is an error. */
    this.fault = undefined;
    this.refusesRefunds = false;
    this.refundsLater = false;
    this.onRequest = undefined;
    this.refunds = [];
    this.disputes = [];
  }

  get now() {
    return this.clock.now().getTime();
  }

  /** `handle(request)` returns `[status, body]`. `admit` may refuse the request first. */
  serve(path: string, handle) {
    this.http.on(path, async (response, request) => {
      await this.onRequest?.();
      const answer = this.fault !== 'DOWN' && (this.admit?.(request) ?? handle(request));
      const [status, body] = this.fault ? [503, { error: { message: 'Unavailable' } }] : answer;
      response.writeHead(status, { 'stripe-should-retry': 'false' });
      response.end(typeof body === 'string' ? body : JSON.stringify(body));
    });
  }

  addPage(page) {
    const url = `${this.http.url}/pay/${newId('')}`;
    this.pages.set(url, Object.assign(page, { url }));
    return page;
  }

  pageOf({ url }) {
    return this.pages.get(url);
  }
}
