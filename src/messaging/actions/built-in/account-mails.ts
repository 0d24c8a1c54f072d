import { letter } from '../letters.ts';
import type { ManagedAction } from './managed-action.ts';

/** One of five texts: an invitation, a reset, a verification, a new password, or wrong ones. */
function byAction(
  enroll: string,
  reset: string,
  verify: string,
  changed: string,
  guessed: string,
): string {
  const when = (action: string): string => `if (eq data.action "${action}")`;
  return (
    `{{#${when('enroll-account')}}}${enroll}{{else ${when('reset-password')}}}${reset}` +
    `{{else ${when('verify-email')}}}${verify}{{else ${when('wrong-passwords')}}}${guessed}` +
    `{{else}}${changed}{{/if}}`
  );
}

const EN_HEADING = byAction(
  'You are invited',
  'Choose a new password',
  'Confirm your address',
  'Your password was changed',
  'Many wrong passwords were tried',
);
const IS_HEADING = byAction(
  'Þér er boðið',
  'Veldu nýtt lykilorð',
  'Staðfestu netfangið þitt',
  'Lykilorðinu þínu var breytt',
  'Mörg röng lykilorð voru reynd',
);

export const ACCOUNT_MAILS: Record<string, ManagedAction> = {
  ACCOUNT_ACTION: {
    name: 'Account mail',
    triggers: [{ event: 'USER_ACCOUNT_ACTION' }, { event: 'FORGOT_PASSWORD_STARTED' }],
    audience: 'ACCOUNT',
    letters: {
      en: letter(
        `${EN_HEADING}: {{workspace}}`,
        EN_HEADING,
        byAction(
          'An account at {{workspace}} is waiting for you. Choose a password to start.',
          'Someone asked for a new password for your account at {{workspace}}, or tried to register with its address. If it was not you, you need do nothing.',
          'Someone has registered at {{workspace}} with this address. Confirm it only if that was you.',
          'The password of your account at {{workspace}} has been changed. If that was not you, reset it at once and write to us.',
          'Someone has tried many wrong passwords for your account at {{workspace}}, so logging in from new places is slowed for now. You can still log in where you have before, with a passkey, or by asking for a new password. If your password is short or used elsewhere, change it.',
        ),
        '{{linkToAccountAction}}',
        '{{#if actionUrl}}The link works once, for an hour.{{/if}}',
      ),
      is: letter(
        `${IS_HEADING}: {{workspace}}`,
        IS_HEADING,
        byAction(
          'Aðgangur hjá {{workspace}} bíður þín. Veldu lykilorð til að byrja.',
          'Beðið var um nýtt lykilorð fyrir aðganginn þinn hjá {{workspace}}, eða reynt að nýskrá netfangið. Ef það varst ekki þú þarftu ekkert að gera.',
          'Þetta netfang var skráð hjá {{workspace}}. Staðfestu það aðeins ef það varst þú.',
          'Lykilorðinu að aðganginum þínum hjá {{workspace}} hefur verið breytt. Ef það varst ekki þú skaltu endurstilla það strax og láta okkur vita.',
          'Mörg röng lykilorð hafa verið reynd fyrir aðganginn þinn hjá {{workspace}} og því hefur verið hægt á innskráningu frá nýjum stöðum. Þú getur enn skráð þig inn þar sem þú hefur gert það áður, með aðgangslykli eða með því að biðja um nýtt lykilorð. Ef lykilorðið er stutt eða notað annars staðar skaltu breyta því.',
        ),
        '{{linkToAccountAction}}',
        '{{#if actionUrl}}Hlekkurinn virkar einu sinni, í eina klukkustund.{{/if}}',
      ),
    },
  },
};
