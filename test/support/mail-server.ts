import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback, which keeps what it receives. */
export class MailServer {
  /** Parsed mails, each with its `raw` bytes, `envelope` recipients and the `user` who logged in. */
  mails = [];
  /** Replies by recipient: `refusals.set('a@example.com', 550)`. */
  refusals = new Map();
  /** Sees each step with its session and address, and may return a reply such as `550 5.4.5 Full`. */
  objection;
  port = 0;
  #server;

  get url() {
    return `smtp://127.0.0.1:${this.port}`;
  }

  to(address: string) {
    return this.mails.filter(({ envelope }) => envelope.includes(address));
  }

  #objectTo(step: string, { id, user }, address?: string) {
    const reply = this.objection?.(step, { id, user, address });
    return reply
      ? Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) })
      : null;
  }

  /** After `stop`, it comes back on the same port. `options` go to smtp-server. */
  async start(options = {}) {
    this.#server = new SMTPServer({
      authOptional: true,
      allowInsecureAuth: true,
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onAuth: ({ username, password }, _, done) =>
        password === 'wrong' ? done(new Error('Bad login')) : done(null, { user: username }),
      onMailFrom: ({ address }, session, done) =>
        done(this.#objectTo('MAIL FROM', session, address)),
      onRcptTo: ({ address }, session, done) => {
        const responseCode = this.refusals.get(address);
        if (responseCode) done(Object.assign(new Error('Not accepted'), { responseCode }));
        else done(this.#objectTo('RCPT TO', session, address));
      },
      onData: async (stream, session, done) => {
        const raw = await buffer(stream);
        const objection = this.#objectTo('DATA', session);
        if (objection) return done(objection);
        const mail = await simpleParser(raw, { skipTextLinks: true, skipHtmlToText: true });
        const envelope = session.envelope.rcptTo.map(({ address }) => address);
        this.mails.push({ ...mail, raw, user: session.user, envelope });
        done();
      },
      ...options,
    });
    this.#server.on('error', () => {});
    const listener = this.#server.listen(this.port, '127.0.0.1');
    await once(listener, 'listening');
    this.port = listener.address().port;
    return this;
  }

  stop() {
    return new Promise((resolve) => this.#server.close(resolve));
  }
}
