import fc from 'fast-check';
import { MINUTE } from '../../src/platform/clock.ts';
import { expect } from '../support/fixtures.ts';
import { ACCOUNTS, fire, newChat, telegramError, withProviders } from './providers.ts';

const { test, providers } = withProviders({ TELEGRAM_BOT_TOKEN: ACCOUNTS.telegram.token });

const textsTo = (chat) => providers.to(chat).map(({ text }) => text);

/** `parts` are `[type, content]`. */
function send(shop, to, parts, data = {}) {
  const messages = parts.map(([type, content]) => ({ type, content }));
  return fire(shop, { telegram: { to: [to].flat(), messages } }, data);
}

const plain = (...texts) => texts.map((text) => ['PLAINTEXT', text]);

test('the five types arrive in order, with their values intact', async ({ shop }) => {
  const [chat, trip] = [newChat(), 'Half-day (am)_1! <&>'];
  const parts = [
    ['VIDEO', 'https://example.com/a.mp4'],
    ['MARKDOWN', '*{{data.trip}}* costs {{data.price}}.'],
    ['PLAINTEXT', '*{{data.trip}}*'],
    ['IMAGE', 'https://example.com/{{data.price}}.png'],
    ['HTML', '<i>{{data.trip}}</i>'],
  ];
  const deliveries = await send(shop, chat, parts, { trip, price: '49.50' });
  expect(await deliveries()).toMatchObject([{ status: 'DELIVERED', attempts: 1 }]);
  expect(providers.to(chat)).toMatchObject([
    { method: 'sendVideo', url: 'https://example.com/a.mp4' },
    { text: `${trip} costs 49.50.`, entities: [{ type: 'bold', text: trip }] },
    { text: `*${trip}*`, entities: [] },
    { method: 'sendPhoto', url: 'https://example.com/49.50.png' },
    { text: trip, entities: [{ type: 'italic', text: trip }] },
  ]);
});

test('sampled values arrive intact in both kinds of markup', async ({ shop }) => {
  const chat = newChat();
  const values = fc.sample(fc.string({ minLength: 8 }), { seed: 7, numRuns: 10 });
  const parts = values.flatMap((_, index) => [
    ['MARKDOWN', `(*{{data.v${index}}}*)`],
    ['HTML', `(<b>{{data.v${index}}}</b>)`],
  ]);
  await send(shop, chat, parts, Object.fromEntries(values.map((it, i) => [`v${i}`, it])));
  const expected = values.map((text) => ({
    text: `(${text})`,
    entities: [{ type: 'bold', text }],
  }));
  expect(providers.to(chat)).toMatchObject(expected.flatMap((it) => [it, it]));
});

test('a blocked bot or unknown chat bounces alone, and nothing polls', async ({ shop, site }) => {
  const chats = [newChat(), newChat(), newChat(), newChat()];
  providers.hooks.set(chats[1], () => telegramError(403, 'Forbidden: bot was blocked by the user'));
  providers.hooks.set(chats[3], () => telegramError(400, 'Bad Request: chat not found'));
  const deliveries = await send(shop, chats, plain('Hello'));
  await site.advance(10 * MINUTE);
  const outcomes = (await deliveries()).map((it) => [it.recipient, it.status, it.attempts]);
  expect(outcomes.sort()).toEqual(chats.map((it, i) => [it, i % 2 ? 'BOUNCED' : 'DELIVERED', 1]));
  expect(providers.http.requests.filter(({ path }) => !/\/send\w+$/.test(path))).toEqual([]);
});

test('after a flood wait, sending resumes at the first unsent message', async ({ shop, site }) => {
  const chat = newChat();
  const flood = telegramError(429, 'Too Many Requests: retry after 600', { retry_after: 600 });
  providers.hooks.set(chat, ({ text }) => (text === 'two' ? flood : undefined));
  const deliveries = await send(shop, chat, plain('one', 'two', 'three'));
  providers.hooks.delete(chat);
  await site.advance(9 * MINUTE);
  expect(await deliveries()).toMatchObject([{ status: 'QUEUED', attempts: 1 }]);
  await site.advance(MINUTE);
  expect(await deliveries()).toMatchObject([{ status: 'DELIVERED', attempts: 2 }]);
  expect(textsTo(chat)).toEqual(['one', 'two', 'three']);
});

test('a group that has become a supergroup is followed', async ({ shop }) => {
  const [chat, newId] = [newChat(), -1_002_345_678_901];
  const upgraded = 'Bad Request: group chat was upgraded to a supergroup chat';
  providers.hooks.set(chat, () => telegramError(400, upgraded, { migrate_to_chat_id: newId }));
  const [{ history }] = await (await send(shop, chat, plain('one', 'two')))();
  expect(textsTo(String(newId))).toEqual(['one', 'two']);
  expect(providers.http.requests.filter(({ json }) => json.chat_id === chat)).toHaveLength(1);
  expect(history[0].detail).toContain(`now ${newId}`);
});

test('markup that Telegram refuses is sent as readable text', async ({ shop }) => {
  const chat = newChat();
  const html = '<h1>{{data.v}}</h1>1 < 2<br><a href="https://example.com/?a=1&amp;b=2">Open</a>';
  const markdown = '*{{data.v}}*: [Open](https://example.com/a_b).';
  const refusal = telegramError(400, "Bad Request: can't parse entities");
  providers.hooks.set(chat, ({ entities }) => (entities.length > 0 ? refusal : undefined));
  const parts = Object.entries({ HTML: html, MARKDOWN: markdown });
  const [{ status, history }] = await (await send(shop, chat, parts, { v: 'A & <b>_1' }))();
  expect(textsTo(chat)).toEqual([
    'A & <b>_1\n1 < 2\nOpen (https://example.com/?a=1&b=2)',
    'A & <b>_1: Open (https://example.com/a_b).',
  ]);
  expect(status).toBe('DELIVERED');
  expect(history[0].detail).toContain('as plain text');
});

test.for([
  ['PLAINTEXT', '{{data.v}}', `a${'🐋'.repeat(4200)}`],
  ['MARKDOWN', '*{{data.v}}*', 'A line (long).\n'.repeat(600)],
  ['HTML', '<b>{{data.v}}</b>', 'fish & chips '.repeat(700)],
])(
  'long %s is split, and a retry repeats none of it',
  async ([type, template, v], { shop, site }) => {
    const chat = newChat();
    providers.hooks.set(chat, () =>
      textsTo(chat).length === 1 ? [502, 'Bad Gateway'] : undefined,
    );
    await send(shop, chat, [[type, template]], { v });
    providers.hooks.delete(chat);
    await site.advance(MINUTE);
    expect(textsTo(chat)).toHaveLength(3);
    expect(textsTo(chat).join('').trim()).toBe(v.trim());
  },
);

test('escapes do not count towards the limit, and a blank part is left out', async ({ shop }) => {
  const [chat, v] = [newChat(), '.'.repeat(4096)];
  const parts = Object.entries({ HTML: '<b>{{data.none}}</b>', MARKDOWN: '*{{data.v}}*' });
  await send(shop, chat, parts, { v });
  expect(providers.to(chat)).toMatchObject([{ entities: [{ type: 'bold', text: v }] }]);
});

test('an image that Telegram cannot fetch ends the delivery, and is named', async ({ shop }) => {
  const deliveries = await send(shop, newChat(), [...plain('Look'), ['IMAGE', 'nowhere']]);
  const error = expect.stringMatching(/message 2 of 2.*wrong HTTP URL/);
  expect(await deliveries()).toMatchObject([{ status: 'ERROR', error }]);
});

test.for(['4711:wrong-secret', 'not-served-secret'])(
  'the token %s is never shown, and the message goes once it is mended',
  async (token, { shop, site }) => {
    const chat = newChat();
    const { id } = await shop.create('Dispatcher', { name: 'Bot', telegram: { token } });
    const deliveries = await send(shop, chat, plain('Hello'));
    expect(await deliveries()).toMatchObject([{ status: 'QUEUED' }]);
    expect(JSON.stringify(await deliveries())).not.toContain('secret');
    expect(await shop.count('Event', "name = 'DISPATCHER_PAUSED'")).toBe(
      token.startsWith('4711') ? 1 : 0,
    );
    await shop.admin.call('updateDispatcher', { id, input: { telegram: ACCOUNTS.telegram } });
    await site.advance(MINUTE);
    expect(textsTo(chat)).toEqual(['Hello']);
  },
);

test('an imported dispatcher and template send as they stand', async ({ shop, site }) => {
  const chat = newChat();
  const dispatcher = {
    id: 'telegram.thrilltech',
    dispatcher_type: 'Telegram',
    operator_id: 'thrilltech',
    event_types: ['WinEvent'],
    enabled: true,
    config: ACCOUNTS.telegram,
    priority: 0,
  };
  const video = 'https://host.com./storage/jp_win_animation.gif';
  const messages = [
    { message_type: 'Plaintext', message_data: ' Player {{ data.player_id }} won the Jackpot!' },
    { message_type: 'Video', message_data: video },
    {
      message_type: 'Image',
      message_data: 'https://host.com/storage/jp_win_{{ data.win_pot_id }}.png',
    },
  ];
  const templates = [{ subscribers: [Number(chat)], config: { messages } }];
  const input = { dispatchers: [dispatcher], templates };
  await shop.admin.call('importMessagingConfig', { input }, 'actions { id }');
  const data = { player_id: 'p_1', win_pot_id: 'mega' };
  await shop.admin.call('publishEvent', { input: { name: 'WinEvent', data } });
  await site.settle();
  expect(providers.to(chat)).toMatchObject([
    { text: 'Player p_1 won the Jackpot!' },
    { method: 'sendVideo', url: video },
    { method: 'sendPhoto', url: 'https://host.com/storage/jp_win_mega.png' },
  ]);
});
