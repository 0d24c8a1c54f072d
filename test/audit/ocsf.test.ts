// Holds entries to what OCSF 1.4.0 requires of each class, and to the attributes that it admits.
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { chain, hashOn } from '../../src/domain/audit/chain.ts';
import { createAuditLog } from '../../src/index.ts';
import { account, logIn } from '../accounts/people.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';

const test = testWith();

const [text, number] = [{ type: 'string' }, { type: 'integer' }];
const closed = (properties, required = []) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const withOneOf = (names, properties) => ({
  ...closed(properties),
  anyOf: names.map((name) => ({ required: [name] })),
});

const entity = withOneOf(['name', 'uid'], { name: text, uid: text, type: text });
const session = closed({ uid: text });
const ip = { anyOf: ['ipv4', 'ipv6'].map((format) => ({ ...text, format })) };

const NUMBERS = ['activity_id', 'category_uid', 'class_uid', 'type_uid', 'severity_id', 'time'];
const COMMON = {
  ...Object.fromEntries([...NUMBERS, 'status_id'].map((name) => [name, number])),
  activity_name: text,
  message: text,
  metadata: { type: 'object', required: ['version', 'product'] },
  unmapped: { type: 'object' },
  actor: withOneOf(['user', 'session'], { user: entity, session }),
  src_endpoint: withOneOf(['ip', 'name', 'uid'], { ip, name: text, uid: text }),
};
const classOf = (own, required) =>
  closed({ ...COMMON, ...own }, [...NUMBERS, 'metadata', ...required]);

const CLASSES = {
  3001: classOf({ user: entity }, ['user']),
  3002: classOf({ user: entity, service: entity, session, is_mfa: { type: 'boolean' } }, [
    'user',
    'service',
  ]),
  6003: classOf(
    {
      api: closed({ operation: text }, ['operation']),
      resources: { type: 'array', items: entity },
    },
    ['actor', 'api', 'src_endpoint'],
  ),
};

const ajv = addFormats(new Ajv({ strict: false }));

function faultsIn(records) {
  expect(new Set(records.map((it) => it.class_uid)).size).toBe(3);
  return records.flatMap((it) =>
    ajv.validate(CLASSES[it.class_uid], it) ? [] : `${it.message} ${JSON.stringify(ajv.errors)}`,
  );
}

async function entriesOf(shop, filter = {}) {
  await shop.site.settle();
  const fields = 'nodes { event userId remoteAddress record }';
  return (await shop.admin.call('auditEntries', { filter, first: 100 }, fields)).nodes;
}

test("the server's entries are valid, and say where refunds and exports came from", async ({
  shop,
}) => {
  const { id: userId, email } = await account(shop);
  const user = await logIn(shop, email);
  await failure(shop.visitor.login({ email: 'nobody@example.com', password: 'not the one' }));
  await failure(user.call('clients', {}, 'totalCount'));
  await user.call('updateProfile', { input: { firstName: 'Nora' } });
  const order = await shop.book(await shop.trip(), {}, { as: user });
  await shop.pay(order, '100');
  await shop.admin.call('refundOrder', { input: { orderId: order.id } });
  await shop.admin.call('exportClients', {}, '');
  await user.call('logout', {}, '');

  const entries = await entriesOf(shop);
  expect(faultsIn(entries.map((it) => it.record))).toEqual([]);
  for (const event of ['PAYMENT_REFUNDED', 'DATA_EXPORTED']) {
    expect(entries.find((it) => it.event === event).remoteAddress).toBe('127.0.0.1');
  }
  const denials = await entriesOf(shop, { userId, classUids: [6003], success: false });
  expect(denials).toMatchObject([{ userId, record: { resources: [{ uid: userId }] } }]);
});

test("so are those of one's own log, with all that they can be given", async () => {
  const log = createAuditLog(scratchFolder());
  const given = { userId: 'u1', sessionId: 's1', isMfa: true, remoteAddress: 'gate.example' };
  for (const write of [log.logAuthentication, log.logAccountChange, log.logApiActivity]) {
    await write({ activity: 1, ...given });
    await write({ activity: 99 });
  }
  expect(faultsIn(await log.find())).toEqual([]);
  expect(await log.find({ userId: 'u1', remoteAddress: 'gate.example' })).toHaveLength(3);
});

test('an API activity that has its user at the top still verifies', async ({ shop, site }) => {
  await site.settle();
  const [last] = await site.sql('SELECT seq::int, line FROM "AuditEntry" ORDER BY 1 DESC LIMIT 1');
  const { unmapped, resources, ...record } = JSON.parse(last.line);
  const head = { seq: last.seq, hash: hashOn(last.line) };
  const [line] = chain(head, [{ ...record, user: { uid: shop.id } }]);
  await site.sql(
    `INSERT INTO "AuditEntry" (seq, line, "workspaceId", "classUid", success, "userId", "actorId", at)
     SELECT seq + 1, $2, "workspaceId", "classUid", success, $3, "actorId", at FROM "AuditEntry" WHERE seq = $1`,
    [last.seq, line, shop.id],
  );
  await shop.key();
  expect(await entriesOf(shop, { userId: shop.id })).toMatchObject([
    { record: { class_uid: 6003 }, userId: shop.id },
  ]);
  expect(await waypost(['audit', 'verify', '--only', 'database'], site.env).ended).toMatchObject({
    status: 0,
  });
});
