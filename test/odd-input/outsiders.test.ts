// What customers' browsers and providers send. These need a state or a signature that the access
// matrix's calls lack.

import { changeUrlOf } from '../../src/domain/changes/change-link.ts';
import { makeOffers } from '../../src/domain/waiting-list/make-offers.ts';
import { OPTIONAL_FIELDS } from '../../src/domain/workspaces/required-fields.ts';
import { smsReportUrlOf } from '../../src/messaging/deliveries/report-urls.ts';
import { buildWorld } from '../access/matrix/world.ts';
import { dsn } from '../channels/notifications.ts';
import { ACCOUNTS, twilioSignature } from '../channels/providers.ts';
import { FLEXIBLE, tripWith } from '../partners/steps.ts';
import { straumurMac } from '../providers/stand-ins/straumur.ts';
import { teyaMac } from '../providers/stand-ins/teya.ts';
import { PROVIDERS } from '../providers/till.ts';
import { expect } from '../support/fixtures.ts';
import { test } from './fixtures.ts';
import { formTargets } from './forms.ts';
import { asForm, asJson, asText } from './odd-values.ts';
import { answerTo, routeTarget } from './routes.ts';
import { shapeOfValue } from './shapes.ts';
import { TIME_LIMIT } from './spoiler.ts';

const LIMIT = { timeout: TIME_LIMIT };

async function expectNoFaults(spoiler, targets, world) {
  await spoiler.keep();
  for (const target of targets) {
    const { isServed, text } = await target.send(target.valid);
    await spoiler.checkpoint.goBack();
    expect.soft(isServed, `${target.name}: ${text.slice(0, 200)}`).toBe(true);
    await spoiler.spoil({ afterwards: [], ...target }, world);
  }
  expect(spoiler.faults.splice(0)).toEqual([]);
}

/** Pages that between them show every form. */
async function pagesIn(w, services) {
  const { admin, site } = w.shop;
  const order = await w.shop.book(await tripWith(w.shop, FLEXIBLE));
  await w.shop.pay(order, '100');
  const publicToken = order.publicUrl.split('/').at(-1);
  const unpaid = await w.shop.read({ id: w.pending });
  const proposal = { title: 'Tour', price: '150', expiresAt: '2027-03-01T00:00:00Z' };
  await admin.call('proposeQuotation', { id: w.quotation, input: proposal });
  await admin.call('updateDeparture', { id: w.full, input: { capacity: 2 } });
  await makeOffers(services);
  const entries = await admin.call('waitingList', {}, 'nodes { order { publicUrl } }');
  const participant = Object.fromEntries(OPTIONAL_FIELDS.participant.map((it) => [it, true]));
  await admin.call('updateWorkspace', { input: { requiredFields: { participant } } });
  return [
    `${order.publicUrl}/participants`,
    `${order.publicUrl}/changes`,
    `${changeUrlOf(services, { ...order, publicToken })}&from=2027-07-01`,
    `${unpaid.publicUrl}/payments`,
    unpaid.paymentLink.url,
    entries.nodes[0].order.publicUrl,
    `${site.url}/quotations/${w.quotationToken}`,
    `${site.url}/account/reset-password?token=${w.resetToken}`,
    `${site.url}/account/verify-email?token=${w.verifyToken}`,
  ];
}

test('no form fails on odd input', LIMIT, async ({ site, spoiler }) => {
  const world = await buildWorld(site);
  const password = 'puffin moss lantern 7';
  const typed = { code: world.giftCode, password, again: password, dateOfBirth: '1990-01-01' };
  const targets = [];
  for (const url of await pagesIn(world, spoiler.services)) {
    const found = await formTargets(url, world.shop.visitor, typed);
    expect.soft(found, url).not.toEqual([]);
    targets.push(...found);
  }
  await expectNoFaults(spoiler, targets, world);
});

const readForm = (text) => Object.fromEntries(new URLSearchParams(text));

/** `write(content)` gives the request. The content as a whole is a place too. */
function callbackTarget(name, url, content, write) {
  const send = (input) => answerTo(url, { method: 'POST', ...write(input.content) });
  return { name, valid: { content }, shape: shapeOfValue({ content }), send };
}

/** Each signs the odd content as its provider would, so that the server goes on to read it. */
const SIGNERS = {
  stripe: (provider, content) => provider.sign(asJson(content) ?? ''),
  rapyd: (provider, content) => provider.sign(asJson(content) ?? ''),
  teya({ config }, content) {
    const { orderid, amount, currency } = readForm(asForm(content));
    const orderhash = teyaMac(config.secretKey, orderid, amount, currency);
    return { body: asForm({ ...content, orderhash }) };
  },
  straumur({ config }, content) {
    const told = Object.entries(content ?? {}).map(([key, it]) => [key, it && asText(it)]);
    const hmacSignature = straumurMac(config.hmacKey, Object.fromEntries(told));
    return { body: asJson({ ...content, hmacSignature }) };
  },
};

test.for(PROVIDERS)(
  'no callback of %s fails on odd input',
  LIMIT,
  async (name, { open, spoiler }) => {
    const till = await open(name);
    const { provider, callbackUrl, shop } = till;
    const callbacks = {
      payment: provider.pay((await till.order()).paymentLink),
      failure: provider.decline((await till.order()).paymentLink),
    };
    if (provider.endRefund) {
      provider.refundsLater = true;
      await till.refund(await till.paidOrder());
      callbacks.refund = provider.endRefund(true);
    }
    const targets = Object.entries(callbacks).map(([kind, { body }]) => {
      const content = name === 'teya' ? readForm(body) : JSON.parse(body);
      const write = (odd) => SIGNERS[name](provider, odd);
      return callbackTarget(`A ${kind} at ${name}`, callbackUrl, content, write);
    });
    await expectNoFaults(spoiler, targets, { shop });
  },
);

test('no report on a message fails on odd input', LIMIT, async ({ site, shop, spoiler }) => {
  const order = await shop.book(await shop.trip(), {}, { client: { phone: '+3546111234' } });
  const { email } = order.contact;
  const urls = {};
  const deliveryBy = async (content) => {
    const action = await shop.action({ ...content, triggers: [{ manual: 'ORDER_TOP_MENU' }] });
    const input = { actionId: action.id, orderId: order.id };
    const [{ id }] = await shop.admin.call('runAction', { input });
    return id;
  };
  const mail = await deliveryBy({ email: { subject: 'Hi', text: 'Hi' } });
  for (const name of ['twilio', 'bulkgate', 'budgetsms']) {
    const { id } = await shop.create('Dispatcher', { name, [name]: ACCOUNTS[name] });
    urls[name] = smsReportUrlOf(spoiler.services, id);
  }
  await site.sql(`UPDATE "Delivery" SET status = 'SUBMITTED' WHERE id = $1`, [mail]);

  function signedForm(content) {
    const body = asForm(content);
    const signature = twilioSignature(ACCOUNTS.twilio.authToken, urls.twilio, readForm(body));
    return { body, headers: { 'x-twilio-signature': signature } };
  }
  function bounce(content) {
    const { messageId, recipient, action } = content ?? {};
    const body = dsn({ messageId: asText(messageId) }, { [asText(recipient)]: asText(action) });
    return { body, headers: shop.admin.headers };
  }
  const twilio = { MessageSid: 'SM1', MessageStatus: 'undelivered', ErrorCode: '30003' };
  const report = { messageId: mail, status: 'BOUNCED', recipient: email, detail: 'Full' };
  const bounced = { messageId: `<${mail}@fjord.example>`, recipient: email, action: 'failed' };
  const targets = [
    callbackTarget('A report of Twilio', urls.twilio, twilio, signedForm),
    callbackTarget('A report of BulkGate', urls.bulkgate, [{ status: 3, smsID: 'a_1' }], (it) => ({
      body: asJson(it),
    })),
    callbackTarget('A report of BudgetSMS', urls.budgetsms, { id: '1', status: '2' }, (it) => ({
      body: asForm(it),
    })),
    callbackTarget('A bounce', `${site.url}/messages/reports`, bounced, bounce),
    routeTarget('POST /messages/reports', shop.admin, { json: report }),
  ];
  await expectNoFaults(spoiler, targets, { shop });
});
