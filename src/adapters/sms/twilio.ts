import twilio from 'twilio';
import { waitIn } from '../../messaging/deliveries/retry-delays.ts';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { SmsMessage } from '../../messaging/message.ts';
import { type FailureOptions, SendFailure, type Transport } from '../../messaging/transport.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';

/** Any other code may pass. */
const FAULTS: [codes: number[], FailureOptions][] = [
  // Not a number, has opted out, cannot be reached, not a mobile, a landline.
  [[21211, 21610, 21612, 21614, 21635], { final: 'BOUNCED' }],
  // No text, too long; a country that is switched off, or a number that a trial has not verified.
  [[21602, 21617, 21408, 21608], { final: 'ERROR' }],
  // The login is refused, or the account is unknown or not active.
  [[20003, 20005, 20404, 21470, 21471, 21472], { pauses: 'AT_ONCE' }],
  // The sender or the messaging service cannot send at all.
  [[21212, 21603, 21606, 21657, 21660, 21661, 21701, 21704, 21705], { pauses: 'AT_ONCE' }],
];

function faultOf(code: number, status: number): FailureOptions {
  const known = FAULTS.find(([codes]) => codes.includes(code))?.[1];
  return known ?? (status === 401 ? { pauses: 'AT_ONCE' } : {});
}

/** How long Twilio lets a message wait in its own queue. */
const MAX_VALIDITY_SECONDS = 36_000;

function validityOf(milliseconds = Infinity): number | undefined {
  const seconds = Math.ceil(milliseconds / SECOND);
  return seconds < MAX_VALIDITY_SECONDS ? Math.max(seconds, 1) : undefined;
}

const BAD_CALLBACK = 21609;

export function openTwilio(
  { accountSid, authToken, from }: DispatcherConfig<'TWILIO'>,
  { TWILIO_API_URL }: Settings,
): Transport<SmsMessage> {
  const connections = new twilio.RequestClient();
  const sender = /^MG[\da-f]{32}$/i.test(from) ? { messagingServiceSid: from } : { from };

  function clientOn(httpClient: typeof connections): twilio.Twilio {
    const client = twilio(accountSid, authToken, { httpClient, logLevel: 'error' });
    client.api.baseUrl = TWILIO_API_URL;
    return client;
  }

  return {
    async verify() {
      const { status } = await clientOn(connections).api.v2010.accounts(accountSid).fetch();
      if (status !== 'active')
        throw new Error(`Twilio: the account is ${status ?? 'not in its answer'}.`);
    },

    async send({ message: { to, text }, reportUrl, validFor }) {
      // The library's errors leave out the headers, so each message has a client that notes them.
      let retryAfter: string | undefined;
      const httpClient: typeof connections = Object.create(connections);
      httpClient.request = async (options) => {
        const reply = await connections.request(options);
        retryAfter = reply.headers['retry-after'];
        return reply;
      };
      const client = clientOn(httpClient);
      const validityPeriod = validityOf(validFor);
      const create = (statusCallback?: string) =>
        client.messages.create({ ...sender, to, body: text, statusCallback, validityPeriod });

      try {
        // A server with no public address gets no reports, but its messages should still go.
        const { sid, status } = await create(reportUrl).catch((error) =>
          error.code === BAD_CALLBACK ? create() : Promise.reject(error),
        );
        if (!sid) throw new SendFailure("Twilio's answer names no message.");
        return { status: 'SUBMITTED', detail: `Twilio: ${status} as ${sid}`, providerId: sid };
      } catch (error) {
        if (!(error instanceof twilio.RestException)) throw error;
        throw new SendFailure(`Twilio: ${error.code ?? error.status} ${error.message}`, {
          ...faultOf(Number(error.code), error.status),
          wait: waitIn(retryAfter, new Date()),
          httpStatus: error.status,
        });
      }
    },
  };
}
