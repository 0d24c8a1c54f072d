import twilio from 'twilio';
import { waitIn } from '../../messaging/deliveries/retry-delays.ts';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { SmsMessage } from '../../messaging/message.ts';
import { type FailureOptions, SendFailure, type Transport } from '../../messaging/transport.ts';
import type { Settings } from '../../platform/config/settings.ts';

/** Any other code may pass, or is the operator's to mend: the login, the credit, the sender. */
const FINAL: Record<number, FailureOptions['final']> = {
  21211: 'BOUNCED', // Not a number.
  21610: 'BOUNCED', // Has opted out.
  21612: 'BOUNCED', // Cannot be reached.
  21614: 'BOUNCED', // Not a mobile.
  21602: 'ERROR', // No text.
  21617: 'ERROR', // Too long.
};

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

    async send({ message: { to, text }, reportUrl }) {
      // The library's errors leave out the headers, so each message has a client that notes them.
      let retryAfter: string | undefined;
      const httpClient: typeof connections = Object.create(connections);
      httpClient.request = async (options) => {
        const reply = await connections.request(options);
        retryAfter = reply.headers['retry-after'];
        return reply;
      };
      const client = clientOn(httpClient);
      const create = (statusCallback?: string) =>
        client.messages.create({ ...sender, to, body: text, statusCallback });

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
          final: FINAL[Number(error.code)],
          wait: waitIn(retryAfter, new Date()),
          httpStatus: error.status,
        });
      }
    },
  };
}
