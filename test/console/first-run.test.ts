import { ADMIN } from '../support/constants.ts';
import { expect } from '../support/fixtures.ts';
import { card, choose, loaded, logIn, press, sees, submit, test } from './steps.ts';

test("the server's administrator adds a workspace, and is led through its first steps", async ({
  site,
  open,
}) => {
  const page = await open('GUIDE');
  await press(page, 'Your account');
  await page.getByRole('menuitem', { name: 'Log out' }).click();
  await logIn(page, ADMIN);
  await page.getByRole('heading', { name: 'Today' }).waitFor();
  await choose(page, 'Your account', 'Your account');
  await press(page, 'Add a workspace');
  const dialog = page.getByRole('dialog');
  const typed = {
    Name: 'Sól Tours',
    'Short name': 'sol',
    Email: 'hi@sol.example',
    Currency: 'isk',
  };
  for (const [label, text] of Object.entries(typed))
    await dialog.getByLabel(label, { exact: true }).fill(text);
  await press(dialog, 'Add');
  await page.getByRole('banner').getByText('Sól Tours').waitFor();
  await loaded(page);

  await card(page, 'First steps').getByRole('link', { name: 'Choose how guests pay' }).click();
  await choose(page, 'Use it', 'Actions for Sandbox');
  await sees(dialog, /no money moves/);
  await submit(dialog, 'Use it');
  await page.getByRole('link', { name: 'Today' }).click();
  await sees(card(page, 'First steps'), /sell at the desk. Done/);
  const providers = await site.root
    .with({ 'x-workspace': 'sol' })
    .call('paymentProviders', {}, 'type isActive');
  expect(providers.filter(({ isActive }) => isActive)).toEqual([
    { type: 'SANDBOX', isActive: true },
  ]);
});
