import { exampleIn, examplesIn } from '../support/doc-examples.ts';
import { expect, test } from '../support/fixtures.ts';
import { explain, on, preview } from './steps.ts';

const recipe = (name) => examplesIn('automations.md', 'graphql').find((it) => it.includes(name));

test('the payment reminder recipe reminds two weeks before the trip', async ({ shop, site }) => {
  const action = await shop.admin.run(recipe('PaymentReminder'));
  const order = await shop.book(await shop.trip());
  await site.advanceTo('2027-06-25T12:00Z');
  expect(await shop.deliveriesOf(action)).toEqual([]);
  await site.advanceTo('2027-06-26T12:00Z');
  expect(await shop.deliveriesOf(action, 'recipient message { subject }')).toEqual([
    { recipient: order.contact.email, message: { subject: 'EUR 100.00 is due for Glacier walk' } },
  ]);
});

test('the Telegram recipe writes about large orders only', async ({ shop }) => {
  const action = await shop.admin.run(recipe('LargeOrderAlert'));
  const trip = await shop.trip({ price: '1000' });
  await shop.book(trip);
  await shop.book(trip, { adults: 2 });
  const content = '*Glacier walk*: Anna Berg booked for EUR 2,000\\.00\\.';
  expect(await shop.deliveriesOf(action, 'recipient message { parts { content } }')).toEqual([
    { recipient: '-1001234567890', message: { parts: [{ content }] } },
  ]);
});

test('the example filter and template work', async ({ shop }) => {
  const filter = JSON.parse(exampleIn('automations.md', 'json'));
  const action = await on(shop, { event: 'WinEvent', filter });
  const data = { win_amount: 101, brand_id: 'A' };
  expect((await explain(shop, action, { data })).wouldFire).toBe(true);

  const { text } = await preview(shop, { html: exampleIn('templates.md', 'handlebars') });
  expect(text).toContain('EUR 1,200.00 is still to be paid.');
});
