import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { visit } from '../pages/reading.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { scratchFolder, startWaypost } from '../support/process.ts';
import { account, forgot, inbox } from './people.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const PLUGIN = `import { MessagingDirector } from 'waypost';
const builtIn = MessagingDirector.getTemplate('ACCOUNT_ACTION');
MessagingDirector.registerTemplate('ACCOUNT_ACTION', async (input, api) => {
  const { userId, action, recipientEmail: to, token } = input;
  const subject = [action, userId, token].join(' ');
  const text = 'https://shop.example/reset?token=' + token;
  return [{ type: 'EMAIL', input: { to, subject, text } }, ...(await builtIn(input, api))];
});`;

test('a registered ACCOUNT_ACTION function makes mails, and may wrap ours', async ({
  shop,
  site,
}) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'accounts.js'), PLUGIN);
  const { url } = await startWaypost(
    { ...site.env, WAYPOST_ROLE: 'all' },
    { cwd, args: ['--plugin', './accounts.js'] },
  );
  const { id, email } = await account(shop, ['AGENT']);
  await forgot(shop.visitor.at(url), email);
  const mails = await inbox(shop, email);
  expect(mails.map(({ subject }) => subject).sort()).toEqual([
    'Choose a new password: Fjord Tours',
    `reset-password ${id} TOKEN-MADE-WHEN-SENT`,
  ]);
  for (const { token } of mails)
    expect((await visit(`${url}/account/reset-password?token=${token}`)).status).toBe(200);
});
