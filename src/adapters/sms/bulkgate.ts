import { z } from 'zod';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { SmsMessage } from '../../messaging/message.ts';
import { type FailureOptions, SendFailure, type Transport } from '../../messaging/transport.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { askGateway, type GatewayReply, jsonOf } from '../ask-gateway.ts';

/** The GSM 7-bit alphabet. A text with any other character must go as Unicode. */
const GSM = /^[\n\r -_a-~£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€]*$/;
const GSM_DOUBLE = /[[\]{}\\^~|€]/g;
const MAX_LENGTH = { gsm: 612, unicode: 268 };

/** Any other type may pass. */
const FAULTS = new Map<string, FailureOptions>([
  ['invalid_phone_number', { final: 'BOUNCED' }],
  ['blacklisted_number', { final: 'BOUNCED' }],
  ['empty_message', { final: 'ERROR' }],
  ['unknown_identity', { pauses: 'AT_ONCE' }],
  ['banned', { pauses: 'AT_ONCE' }],
  ['low_credit', { pauses: 'AT_ONCE' }],
  ['invalid_numeric_sender', { pauses: 'AT_ONCE' }],
]);

const accepted = z.object({ data: z.object({ status: z.string(), sms_id: z.string() }) });

/** Some calls give only `error`. */
const fault = z.object({ type: z.string().default(''), error: z.string().default('') });

function failureIn({ body, ...reply }: GatewayReply): SendFailure {
  const { type = '', error = '' } = fault.safeParse(jsonOf(body)).data ?? {};
  const cause = `${type} ${error}`.trim() || `unreadable answer, HTTP ${reply.httpStatus}`;
  return new SendFailure(`BulkGate: ${cause}`, { ...reply, ...FAULTS.get(type) });
}

function senderOf(from: string | undefined): object {
  if (!from) return {};
  return /^\+?\d+$/.test(from)
    ? { sender_id: 'gOwn', sender_id_value: from.replace('+', '') }
    : { sender_id: 'gText', sender_id_value: from };
}

export function openBulkGate(
  { applicationId, applicationToken, from }: DispatcherConfig<'BULKGATE'>,
  { BULKGATE_API_URL }: Settings,
): Transport<SmsMessage> {
  const login = { application_id: applicationId, application_token: applicationToken };
  const ask = (path: string, fields: object, signal: AbortSignal): Promise<GatewayReply> =>
    askGateway(BULKGATE_API_URL, `api/1.0/simple/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ ...login, ...fields }),
      signal,
    });

  return {
    async verify(signal) {
      const reply = await ask('info', {}, signal);
      if (reply.httpStatus !== 200) throw failureIn(reply);
    },

    async send({ message: { to, text }, signal }) {
      const unicode = !GSM.test(text);
      const { length } = unicode ? text : text.replace(GSM_DOUBLE, '..');
      const max = MAX_LENGTH[unicode ? 'unicode' : 'gsm'];
      if (length > max) {
        const problem = `The text counts as ${length} characters, and BulkGate takes ${max}.`;
        throw new SendFailure(problem, { final: 'ERROR' });
      }
      const message = { number: to.replace('+', ''), text, unicode, ...senderOf(from) };
      const reply = await ask('transactional', message, signal);
      const said = accepted.safeParse(jsonOf(reply.body)).data;
      if (!said) throw failureIn(reply);
      const { status, sms_id: providerId } = said.data;
      return { status: 'SUBMITTED', detail: `BulkGate: ${status} as ${providerId}`, providerId };
    },
  };
}
