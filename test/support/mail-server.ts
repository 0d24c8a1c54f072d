import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback, which keeps what it receives. */
export class MailServer {
  /** Parsed mails, each with its `envelope` recipients and the `user` who logged in. */
  mails = [];
  /** Replies by recipient: `refusals.set('a@example.com', 550)`. */
  refusals = new Map();
  port = 0;
  #server;

  get url() {
    return `smtp://127.0.0.1:${this.port}`;
  }

  to(address: string) {
    return this.mails.filter(({ envelope }) => envelope.includes(address));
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
      onRcptTo: ({ address }, _, done) => {
        const responseCode = this.refusals.get(address);
        done(responseCode && Object.assign(new Error('Not accepted'), { responseCode }));
      },
      onData: async (stream, { envelope, user }, done) => {
        const mail = await simpleParser(stream, { skipTextLinks: true, skipHtmlToText: true });
        this.mails.push({ ...mail, user, envelope: envelope.rcptTo.map(({ address }) => address) });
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
