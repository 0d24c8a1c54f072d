// The mail server, the webhook receiver and the payment provider, each of which can be unwell.

import { text } from 'node:stream/consumers';
import { Stripe } from '../providers/stand-ins/stripe.ts';
import { MailServer } from '../support/mail-server.ts';
import { Receiver } from '../support/receiver.ts';

/** FAILING does nothing. LOSING does the work and reports a failure, and HANGING does so late. */
export const MOODS = ['WELL', 'FAILING', 'LOSING', 'HANGING'];

class Temper {
  mood = 'WELL';
  /** A request with these words in it hangs, with nothing done, and counts as `trapped`. */
  trap;
  trapped = 0;
  #held = [];

  set(mood: string) {
    Object.assign(this, { mood, trap: undefined });
    for (const release of this.#held.splice(0)) release();
  }

  /** Resolves to the result of `work`, or to nothing where the caller must be told of a failure. */
  async handle(request: string, work) {
    const isTrapped = Boolean(this.trap) && request.includes(this.trap);
    const { mood } = this;
    if (isTrapped) this.trapped++;
    const result = isTrapped || mood === 'FAILING' ? undefined : work();
    if (isTrapped || mood === 'HANGING') await new Promise((resolve) => this.#held.push(resolve));
    return mood === 'WELL' ? result : undefined;
  }
}

/** Like the real one, it answers a repeated idempotency key as it did the first time. */
class MoodyStripe extends Stripe {
  temper = new Temper();
  #answers = new Map();

  serve(path: string, handle) {
    this.http.on(path, async (response, request) => {
      const key = request.headers['idempotency-key'];
      const answer = await this.temper.handle(String(request.raw), () => {
        const made = this.admit(request) ?? this.#answers.get(key) ?? handle(request);
        if (key) this.#answers.set(key, made);
        return made;
      });
      const [status, body] = answer ?? [503, { error: { message: 'Unavailable' } }];
      response.writeHead(status).end(JSON.stringify(body));
    });
  }
}

export async function startOutside() {
  const stripe = new MoodyStripe();
  const tempers = { mail: new Temper(), webhook: new Temper(), payments: stripe.temper };
  /** Each message that was taken in, repeats too: its `id`, and what it said. */
  const arrivals = [];

  const smtp = await new MailServer().start({
    async onData(stream, { envelope }, done) {
      const to = envelope.rcptTo[0].address;
      const raw = await text(stream).catch(() => '');
      const id = raw.match(/^Message-ID:\s+<([^@]+)@/im)?.[1];
      const content = `${to} ${raw.match(/^Subject: .*/m)}`;
      const isTaken = raw && (await tempers.mail.handle(to, () => arrivals.push({ id, content })));
      done(isTaken ? null : Object.assign(new Error('Try later'), { responseCode: 451 }));
    },
  });
  const receiver = await new Receiver().start();
  receiver.on('/hook', async (response, { headers, raw }) => {
    const arrival = { id: headers['webhook-id'], content: String(raw) };
    const isTaken = await tempers.webhook.handle(arrival.content, () => arrivals.push(arrival));
    response.writeHead(isTaken ? 200 : 503).end();
  });
  stripe.reset({ now: () => new Date() });
  await stripe.start();

  const heal = () => {
    for (const temper of Object.values(tempers)) temper.set('WELL');
  };
  return {
    stripe,
    tempers,
    arrivals,
    heal,
    hookUrl: `${receiver.url}/hook`,
    env: {
      MAIL_URL: smtp.url,
      STRIPE_API_URL: stripe.http.url,
      WAYPOST_OUTBOUND_ALLOW: receiver.host,
    },
    stop() {
      heal();
      return Promise.all([smtp.stop(), receiver.stop(), stripe.http.stop()]);
    },
  };
}
