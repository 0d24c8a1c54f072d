import { z } from 'zod';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { SmsMessage } from '../../messaging/message.ts';
import { type FailureOptions, SendFailure, type Transport } from '../../messaging/transport.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { askGateway, type GatewayReply } from '../ask-gateway.ts';

/** The GSM 7-bit alphabet. A text with any other character must go as Unicode. */
const GSM = /^[\n\r -_a-~£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€]*$/;
const GSM_DOUBLE = /[[\]{}\\^~|€]/g;
const MAX_LENGTH = { gsm: 612, unicode: 268 };

/** Any other type may pass, or is the operator's to mend: the login, the credit, the sender. */
const FINAL = new Map<string, FailureOptions['final']>([
  ['invalid_phone_number', 'BOUNCED'],
  ['blacklisted_number', 'BOUNCED'],
  ['empty_message', 'ERROR'],
]);

const answer = z.union([
  z.object({ data: z.object({ status: z.string(), sms_id: z.string() }) }),
  z.object({ type: z.string(), error: z.string().default('') }),
]);

function answerIn(body: string): z.output<typeof answer> {
  try {
    return answer.parse(JSON.parse(body));
  } catch {
    return { type: 'unreadable answer', error: '' };
  }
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
      const { httpStatus } = await ask('info', {}, signal);
      if (httpStatus !== 200) throw new Error(`BulkGate: HTTP ${httpStatus}`);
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
      const { body, ...reply } = await ask('transactional', message, signal);
      const said = answerIn(body);
      if ('type' in said) {
        const words = `BulkGate: ${said.type} ${said.error}`.trim();
        throw new SendFailure(words, { ...reply, final: FINAL.get(said.type) });
      }
      const { status, sms_id: providerId } = said.data;
      return { status: 'SUBMITTED', detail: `BulkGate: ${status} as ${providerId}`, providerId };
    },
  };
}
