// Telegram and the three SMS providers on loopback, each with the rules of its API.
import { createHmac, randomInt, randomUUID } from 'node:crypto';
import { afterAll } from 'vitest';
import { testWith } from '../support/fixtures.ts';
import { Receiver } from '../support/receiver.ts';
import { readHtml, readMarkdownV2 } from './telegram-markup.ts';

export const ACCOUNTS = {
  telegram: { token: '4711:telegram-secret' },
  twilio: { accountSid: `AC${'5e'.repeat(16)}`, authToken: 'twilio-secret', from: '+15005550006' },
  bulkgate: { applicationId: '30512', applicationToken: 'bulkgate-secret', from: 'Fjord' },
  budgetsms: { username: 'fjord-user', userId: '21547', handle: 'budget&secret', from: 'Fjord' },
};

export const DELIVERY = 'id status recipient attempts error history { status detail attempt }';

const GSM =
  '@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?¡' +
  'ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà^{}\\[~]|€';

function reply(response, status: number, body, headers = {}) {
  const isText = typeof body === 'string';
  response.writeHead(status, {
    'content-type': isText ? 'text/plain' : 'application/json',
    ...headers,
  });
  response.end(isText ? body : JSON.stringify(body));
}

export const telegramError = (code: number, description: string, parameters?: object) => [
  code,
  { ok: false, error_code: code, description, parameters },
];

export function twilioSignature(token: string, url: string, fields: object) {
  const signed = Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHmac('sha1', token)
    .update(url + signed.flat().join(''))
    .digest('base64');
}

class Providers {
  http = new Receiver();
  /** What was accepted. Each has `provider`, `id`, `to` and `text`. */
  sent = [];
  /**
   * By recipient: a function that sees each valid message first, and may return the
   * `[status, body, headers]` with which to refuse it.
   */
  hooks = new Map();

  to(recipient: string) {
    return this.sent.filter(({ to }) => to === recipient);
  }

  async start() {
    await this.http.start();
    const serve = (path, handle) =>
      this.http.on(path, async (response, request) => reply(response, ...(await handle(request))));
    for (const method of ['sendMessage', 'sendPhoto', 'sendVideo']) {
      const path = (token) => `/telegram/bot${token}/${method}`;
      serve(path(ACCOUNTS.telegram.token), ({ json }) => this.#telegram(method, json));
      serve(path('4711:wrong-secret'), () => telegramError(401, 'Unauthorized'));
    }
    serve(`/telegram/bot${ACCOUNTS.telegram.token}/getUpdates`, () =>
      telegramError(409, 'Conflict: terminated by other getUpdates request'),
    );
    serve(`/2010-04-01/Accounts/${ACCOUNTS.twilio.accountSid}/Messages.json`, (it) =>
      this.#twilio(it),
    );
    serve('/api/1.0/simple/transactional', ({ json }) => this.#bulkGate(json));
    serve('/sendsms/', (it) => this.#budgetSms(it));
    this.#serveAccounts(serve);
    const { url } = this.http;
    return {
      TELEGRAM_API_URL: `${url}/telegram`,
      TWILIO_API_URL: url,
      BULKGATE_API_URL: url,
      BUDGETSMS_API_URL: `${url}/`,
    };
  }

  /** The calls that only read an account. */
  #serveAccounts(serve) {
    const { telegram, twilio, bulkgate, budgetsms } = ACCOUNTS;
    serve(`/telegram/bot${telegram.token}/getMe`, () => [200, { ok: true, result: { id: 4711 } }]);
    serve('/telegram/bot4711:wrong-secret/getMe', () => telegramError(401, 'Unauthorized'));
    serve(`/2010-04-01/Accounts/${twilio.accountSid}.json`, ({ headers }) =>
      headers.authorization === `Basic ${btoa(`${twilio.accountSid}:${twilio.authToken}`)}`
        ? [200, { sid: twilio.accountSid, status: 'active' }]
        : [401, { code: 20003, message: `Authentication failed for ${twilio.accountSid}` }],
    );
    serve('/api/1.0/simple/info', ({ json }) =>
      json.application_token === bulkgate.applicationToken
        ? [200, { data: { credit: 10 } }]
        : [401, { type: 'unknown_identity', code: 401 }],
    );
    serve('/checkcredit/', ({ path }) => {
      const handle = new URL(path, this.http.url).searchParams.get('handle');
      return [200, handle === budgetsms.handle ? 'OK 10.00' : 'ERR 1002'];
    });
  }

  async #accept(message, answer) {
    const refusal = await this.hooks.get(message.to)?.(message);
    if (!refusal) this.sent.push(message);
    return refusal ?? answer;
  }

  #telegram(method, { chat_id, text = '', parse_mode, photo, video }) {
    const refuse = (why) => telegramError(400, `Bad Request: ${why}`);
    let content = { text, entities: [] };
    try {
      if (parse_mode) content = { MarkdownV2: readMarkdownV2, HTML: readHtml }[parse_mode](text);
    } catch (error) {
      return refuse(`can't parse entities: ${error.message}`);
    }
    if (method !== 'sendMessage') {
      content = { url: method === 'sendPhoto' ? photo : video };
      if (!/^https?:\/\/\S+$/.test(content.url)) return refuse('wrong HTTP URL specified');
    } else if (!content.text.trim()) return refuse('message text is empty');
    else if (content.text.length > 4096) return refuse('message is too long');
    else if (!content.text.isWellFormed()) return refuse('text must be encoded in UTF-8');
    const message = { provider: 'telegram', to: String(chat_id), method, ...content };
    return this.#accept(message, [200, { ok: true, result: { message_id: this.sent.length } }]);
  }

  #twilio({ headers, raw }) {
    const { accountSid, authToken } = ACCOUNTS.twilio;
    const form = Object.fromEntries(new URLSearchParams(raw.toString()));
    if (headers.authorization !== `Basic ${btoa(`${accountSid}:${authToken}`)}`)
      return [401, { code: 20003, message: `Authentication failed for ${accountSid}` }];
    if (!/^\+\d{8,15}$/.test(form.To)) return [400, { code: 21211, message: 'Invalid To' }];
    if (!form.From === !form.MessagingServiceSid) return [400, { code: 21603, message: 'From' }];
    if (form.Body.length > 1600) return [400, { code: 21617, message: 'Body is over 1600' }];
    const id = `SM${randomUUID().replaceAll('-', '')}`;
    const message = { provider: 'twilio', id, to: form.To, text: form.Body, form };
    return this.#accept(message, [201, { sid: id, status: 'queued', num_segments: '1' }]);
  }

  #bulkGate(json) {
    const { applicationId, applicationToken } = ACCOUNTS.bulkgate;
    const refuse = (code, type) => [code, { type, code, error: type, detail: null }];
    if (json.application_id !== applicationId || json.application_token !== applicationToken)
      return refuse(401, 'unknown_identity');
    if (!/^\d{8,15}$/.test(json.number)) return refuse(400, 'invalid_phone_number');
    const text = json.unicode
      ? json.text.slice(0, 268)
      : json.text.replace(/./gsu, (it) => (GSM.includes(it) ? it : '?')).slice(0, 612);
    const id = `sms-${randomInt(1e12)}`;
    const message = { provider: 'bulkgate', id, to: `+${json.number}`, text, json };
    return this.#accept(message, [200, { data: { status: 'accepted', sms_id: id } }]);
  }

  #budgetSms({ path }) {
    const { username, userId, handle } = ACCOUNTS.budgetsms;
    const query = Object.fromEntries(new URL(path, this.http.url).searchParams);
    if (query.username !== username || query.userid !== userId || query.handle !== handle)
      return [200, 'ERR 1002'];
    if (!/^(\d{1,16}|.{1,11})$/.test(query.from ?? '')) return [200, 'ERR 2004'];
    if (!/^[1-9]\d{7,14}$/.test(query.to)) return [200, 'ERR 2010'];
    const id = String(randomInt(1e12));
    const message = { provider: 'budgetsms', id, to: `+${query.to}`, text: query.msg };
    return this.#accept(message, [200, `OK ${id}`]);
  }
}

/** A `test` whose site talks to these providers, and has `env` as further settings. */
export function withProviders(env = {}) {
  const providers = new Providers();
  afterAll(() => providers.http.stop());
  return { providers, test: testWith(async () => ({ ...(await providers.start()), ...env })) };
}

let recipients = 0;
export const newChat = () => String(1000 + ++recipients);
export const newNumber = () => `+354${6_111_000 + ++recipients}`;

/** Makes an action, fires it once with `data`, and returns a way to read its deliveries. */
export async function fire(shop, content, data = {}) {
  const name = `NEWS_${++recipients}`;
  const action = await shop.action({ ...content, triggers: [{ event: name }] });
  await shop.admin.call('publishEvent', { input: { name, data } });
  await shop.site.settle();
  return () => shop.deliveriesOf(action, DELIVERY);
}
