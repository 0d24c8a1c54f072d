import { download, MARKUP, readPdf, visit } from '../pages/reading.ts';
import { expect, test } from '../support/fixtures.ts';
import { FETCHED, optionsIn, withPickups } from './steps.ts';

test('their own place and time stand in place of the meeting point', async ({ shop }) => {
  const { borg, book } = await withPickups(shop);
  const order = await book(borg);
  const [mail] = await shop.mailsFor(order);
  const ticket = await download(`${order.voucherUrl}/tickets/${order.participants[0].id}/pdf`);
  const texts = [
    mail,
    await visit(order.publicUrl),
    await visit(order.voucherUrl),
    await readPdf(ticket),
  ];
  for (const { text } of texts) {
    expect(text).toMatch(/Borg, Borg street 1.*By the flag.*08:15/s);
    expect(text).not.toContain('depot');
  }
  const calendar = String(mail.attachments[0].content);
  expect(calendar).toContain('DTSTART:20270710T081500Z');
  expect(calendar).toContain('LOCATION:Borg\\, Borg street 1');
});

test('a guest chooses later, at the price that was shown, until the cut-off', async ({
  shop,
  site,
}) => {
  const { borg, book } = await withPickups(shop, {}, { address: MARKUP });
  const order = await book();
  await shop.pay(order, '200');
  const url = `${order.publicUrl}/pickup`;
  expect((await visit(order.publicUrl)).html).toContain(url);
  const page = await visit(url);
  expect(page.html).not.toContain(MARKUP);
  const [seen] = optionsIn(page);
  expect(seen.label).toContain('08:15 Borg (+EUR 20.00)');

  await shop.admin.call('updatePickupPlace', { id: borg, input: { rates: [{ price: '12' }] } });
  const refused = await visit(url, { pickup: seen.value });
  expect(refused.status).toBe(409);
  expect((await visit(url, { pickup: optionsIn(refused)[0].value })).status).toBe(303);
  expect(await shop.read(order, FETCHED)).toMatchObject({
    balance: { amount: '24.00' },
    pickup: { name: 'Borg' },
  });
  const notice = (await shop.mailsFor(order)).find((it) => it.subject.includes('changed'));
  expect(notice.text).toMatch(/Pick-up time.*New total: EUR 224/s);

  await shop.pay(order, '24');
  const [none, harpa] = optionsIn(await visit(url));
  expect(none.label).toMatch(/No pick-up.*−EUR 24.00/);
  await visit(url, { pickup: harpa.value });
  const { balance, timeline } = await shop.read(order, 'balance { amount } timeline { name }');
  expect(balance.amount).toBe('-24.00');
  expect(timeline).toContainEqual({ name: 'PAYMENT_REFUND_DUE' });

  site.setTime('2027-07-09T21:01Z');
  expect((await visit(order.publicUrl)).html).not.toContain(url);
  for (const pickup of [none.value, '', 'x 1', `${borg} 1.23456`])
    expect((await visit(url, { pickup })).status).toBe(409);
  expect((await shop.read(order, FETCHED)).pickup.name).toBe('Harpa');
});

test('who must be fetched is asked where, and is not sent to the meeting point', async ({
  shop,
}) => {
  const { harpa, book } = await withPickups(shop, { pickupRequirement: 'BY_CUTOFF' });
  const order = await book();
  const url = `${order.publicUrl}/pickup`;
  const [{ text }] = await shop.mailsFor(order);
  expect(text).toContain(url);
  expect(text + (await visit(order.voucherUrl)).text).not.toContain('depot');
  await visit(url, { pickup: `${harpa} 200.00` });
  expect(optionsIn(await visit(url))).toHaveLength(1);
  expect((await visit(url, { pickup: 'none 200.00' })).status).toBe(409);
});

test("the driver's list is in the order of the round, with who has not chosen", async ({
  shop,
}) => {
  const { trip, borg, harpa, book } = await withPickups(shop, { pickupRequirement: 'BY_CUTOFF' });
  for (const [lastName, placeId] of [['Ash'], ['Birch', harpa], ['Cedar', borg], ['Dale', borg]])
    await book(placeId, {}, { client: { lastName } });
  const args = { departureId: trip.departures[0].id };
  const fields =
    'stops { pickup { name } travellers parties { name } } withoutPickup { name lacksPickup }';
  expect(await shop.admin.call('manifest', args, fields)).toEqual({
    stops: [
      {
        pickup: { name: 'Borg' },
        travellers: 4,
        parties: [{ name: 'Anna Cedar' }, { name: 'Anna Dale' }],
      },
      { pickup: { name: 'Harpa' }, travellers: 2, parties: [{ name: 'Anna Birch' }] },
    ],
    withoutPickup: [{ name: 'Anna Ash', lacksPickup: true }],
  });
  expect(await shop.admin.call('manifestCsv', args, '')).toMatch(
    /Cedar.*08:15,Borg.*Dale.*Birch.*08:45,Harpa.*Ash.*Not chosen/s,
  );
  const { text } = await readPdf(
    Buffer.from(await shop.admin.call('manifestPdf', args, ''), 'base64'),
  );
  expect(text).toMatch(/08:15 Borg 4.*Cedar.*08:45 Harpa 2.*Birch.*Have not chosen.*Ash/);
});
