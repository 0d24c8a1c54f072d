import { expect } from '../support/fixtures.ts';
import { card, choose, press, sees, submit, test } from './steps.ts';

test('a record is added, edited and archived', async ({ shop, open }) => {
  const page = await open('ADMIN', '/promo-codes');
  const dialog = page.getByRole('dialog');
  await press(page, 'Add a promo code');
  await dialog.getByLabel('Code').fill('summer');
  await dialog.getByLabel('Percent off').fill('12,5');
  await submit(dialog, 'Add');
  await sees(page.getByRole('table'), /SUMMER 12.5% off/);

  // What another changes meanwhile stays, since only the field that was touched is sent.
  await press(page, 'SUMMER');
  const [{ id }] = await shop.admin.call('promoCodes');
  await shop.admin.call('updatePromoCode', { id, input: { percentOff: '20' } });
  await dialog.getByLabel('Most uses').fill('5');
  await submit(dialog, 'Save');
  await sees(page.getByRole('table'), /20% off All 0 of 5/);

  await choose(page, 'Archive', 'Actions for SUMMER');
  await sees(page.getByRole('main'), /No promo codes yet/);
});

test('an administrator invites a guide, and makes a key for a site', async ({
  site,
  shop,
  open,
}) => {
  const page = await open('ADMIN', '/staff');
  const dialog = page.getByRole('dialog');
  await press(page, 'Invite someone');
  const email = `guide@${shop.slug}.example`;
  await dialog.getByLabel('Email').fill(email);
  await dialog.getByLabel('Agent').uncheck();
  await dialog.getByLabel('Guide').check();
  await submit(dialog, 'Invite');
  await sees(page.getByRole('row', { name: email }), /Guide/);
  await site.settle();
  expect(site.smtp.to(email)).toHaveLength(1);

  await page.getByRole('link', { name: 'API keys' }).click();
  await press(page, 'Make a key');
  await dialog.getByLabel('Name').fill('Our site');
  await press(dialog, 'Make the key');
  await sees(dialog, /not shown again. wp_live_/);
  expect(await shop.admin.call('apiKeys', {}, 'name role')).toContainEqual({
    name: 'Our site',
    role: 'WEBSITE',
  });
});

test('a file is imported once its mapping is mended', async ({ shop, open }) => {
  const page = await open('ADMIN', '/import');
  await page.getByLabel('The file holds').selectOption('clients');
  const text =
    'First name,Last name,Email,Ring on\nÁsa,Berg,asa@example.com,+3546111234\nBo,Lund,bo,\n';
  await page
    .getByLabel('File', { exact: true })
    .setInputFiles({ name: 'old.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  await sees(page.getByRole('main'), /Nothing is stored yet.*1 row cannot be imported.*Row 3/);
  expect(await shop.count('Client')).toBe(0);

  await card(page, 'How the columns are read').getByLabel('Ring on').selectOption('Phone');
  await page.getByLabel('Import the rest').check();
  await press(page.getByRole('main'), 'Import');
  await page.getByRole('button', { name: 'Download the skipped rows' }).waitFor();
  expect((await shop.admin.call('clients', {}, 'nodes { email phone }')).nodes).toEqual([
    { email: 'asa@example.com', phone: '+3546111234' },
  ]);
});
