import { stringify } from 'node:querystring';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { SmsMessage } from '../../messaging/message.ts';
import { type FailureOptions, SendFailure, type Transport } from '../../messaging/transport.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { askGateway, type GatewayReply } from '../ask-gateway.ts';

/** The first that matches a code says what it means. One that matches none may pass. */
const FAULTS: [codes: RegExp, meaning: string, FailureOptions][] = [
  [/^1...$/, "check the account's login and credit", { pauses: 'AT_ONCE' }],
  [/^200[2-4]$/, 'the sender is refused', { pauses: 'AT_ONCE' }],
  [/^(200[5-7]|201[01]|300[13])$/, 'the number is refused', { final: 'BOUNCED' }],
  [/^2...$/, 'the message is refused', { final: 'ERROR' }],
];

/** The address holds the credentials, and an error page may quote it. So only a code is kept. */
function failureIn({ body, ...reply }: GatewayReply): SendFailure {
  const code = /^\s*ERR\s+(\d+)/.exec(body)?.[1];
  if (!code) return new SendFailure('BudgetSMS: unreadable answer', reply);
  const [, meaning = 'it cannot send now', fault] = FAULTS.find(([it]) => it.test(code)) ?? [];
  return new SendFailure(`BudgetSMS: error ${code}, ${meaning}.`, { ...reply, ...fault });
}

export function openBudgetSms(
  { username, userId, handle, from = 'Waypost' }: DispatcherConfig<'BUDGETSMS'>,
  { BUDGETSMS_API_URL }: Settings,
): Transport<SmsMessage> {
  const login = { username, userid: userId, handle };
  return {
    async verify(signal) {
      const path = `checkcredit/?${stringify(login)}`;
      const reply = await askGateway(BUDGETSMS_API_URL, path, { signal });
      if (!/^\s*OK/.test(reply.body)) throw failureIn(reply);
    },

    async send({ message: { to, text }, signal }) {
      const query = stringify({
        ...login,
        from: from.replace(/^\+/, ''),
        to: to.replace('+', ''),
        msg: text,
      });
      const reply = await askGateway(BUDGETSMS_API_URL, `sendsms/?${query}`, { signal });
      const providerId = /^\s*OK\s+(\S+)/.exec(reply.body)?.[1];
      if (!providerId) throw failureIn(reply);
      return { status: 'SUBMITTED', detail: `BudgetSMS: accepted as ${providerId}`, providerId };
    },
  };
}
