import { randomUUID } from 'node:crypto';

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const MAIL = { subject: 'About {{orderCode}}', text: 'Hello' };

export const address = (name = 'staff') => `${name}-${randomUUID().slice(0, 8)}@example.com`;

export const rule = (input_key, match_mode, target_value) => ({
  Rule: { input_key, match_mode, target_value },
});

export const all = (...items) => ({ mode: 'And', items });
export const any = (...items) => ({ mode: 'Or', items });

export const condition = (field, operator, value) => ({ field, operator, value: String(value) });

/** A mail action with these triggers. */
export const on = (shop, ...triggers) => shop.action({ email: MAIL, triggers });

export const publish = (shop, name, data = {}, more = {}) =>
  shop.admin.call('publishEvent', { input: { name, data, ...more } });

export async function managed(shop, code = 'ORDER_CONFIRMATION') {
  return (await shop.admin.call('actions', {}, 'id code')).find((it) => it.code === code);
}

export const update = (shop, { id }, input, selection = 'id') =>
  shop.admin.call('updateAction', { id, input }, selection);

export const preset = (shop, name, input = {}, selection = 'id') =>
  shop.admin.call('createActionFromPreset', { preset: name, input }, selection);

/** The ids of the orders that an action has sent about, oldest delivery first. */
export async function ordersOf(shop, action) {
  return (await shop.deliveriesOf(action, 'orderId')).map(({ orderId }) => orderId);
}

/** A mail that is not saved, as its first recipient would get it, or its `problem`. */
export async function preview(shop, email, more = {}) {
  const action = { name: 'Draft', code: 'draft', email: { subject: 'Subject', ...email } };
  const fields = 'problem message { subject html text }';
  const [first] = await shop.admin.call('previewAction', { input: { action, ...more } }, fields);
  return first.message ?? first;
}

export function explain(shop, action, input) {
  const fields = `wouldFire reason deliveries { status }
    triggers { fires hasOccurred rules { key actual holds } }`;
  return shop.admin.call('explainAction', { input: { actionId: action.id, ...input } }, fields);
}
