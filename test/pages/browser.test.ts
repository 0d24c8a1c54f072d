import { openBrowser } from '../support/browser.ts';
import { expect, test } from '../support/fixtures.ts';

const PHONE = { viewport: { width: 360, height: 740 } };

test('on a phone, a customer pays in two parts and names a participant', async ({
  site,
  skip,
  onTestFinished,
}) => {
  const page = await openBrowser({ skip, onTestFinished }, PHONE);
  const complaints = [];
  page.on(
    'console',
    (it) => /Content Security Policy/i.test(it.text()) && complaints.push(it.text()),
  );
  const press = (name) => page.getByRole('button', { name }).click();
  const follow = (name) => page.getByRole('link', { name, exact: true }).click();
  async function see(text) {
    await page.getByText(text).first().waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
  }

  const shop = await site.shop({ depositPercent: '30', depositDayCount: 30 });
  await shop.useSandbox();
  const order = await shop.book(await shop.trip(), {}, { paymentIntention: 'PAY_DEPOSIT' });
  await page.goto(order.publicUrl);
  await see('Awaiting payment');
  await follow('Payments');
  await press('Pay the deposit, EUR 30.00');
  await see('This is a test page');
  await press('Pay EUR 30.00');
  await see('Confirmed');
  await press('Pay the balance, EUR 70.00');
  await press('Pay EUR 70.00');
  await see('paid in full');

  await follow('Participants');
  await page.getByLabel('Name').fill('Þóra Żółć');
  await press('Save');
  await see('have been saved');
  expect(await shop.read(order, 'status paymentStatus participants { name }')).toEqual({
    status: 'CONFIRMED',
    paymentStatus: 'PAID',
    participants: [{ name: 'Þóra Żółć' }],
  });
  expect(complaints).toEqual([]);
});
