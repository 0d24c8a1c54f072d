import { createHmac } from 'node:crypto';
import type { Context } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Action, Delivery } from '../../platform/database/client.ts';
import { VERSION } from '../../platform/package.ts';
import { secretsOf } from '../actions/action-row.ts';
import type { WebhookContent, WebhookSecrets } from '../actions/content-input.ts';
import type { WebhookMessage } from '../message.ts';
import { type Receipt, SendFailure, type Web } from '../transport.ts';
import { waitIn } from './retry-delays.ts';

/** The status is the answer. The body is only for the history, so little of it is waited for. */
const SNIPPET = { maxBytes: 1000, bodyPatience: SECOND };
const GONE = 410;

const hexSignature = (secret: string, body: string): string =>
  `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;

/** Standard Webhooks: a secret of the form whsec_<base64> is those bytes, any other its text. */
function standardSignature(secret: string, signed: string): string {
  const key = /^whsec_[A-Za-z\d+/]+=*$/.test(secret)
    ? Buffer.from(secret.slice(6), 'base64')
    : secret;
  return `v1,${createHmac('sha256', key).update(signed).digest('base64')}`;
}

function headersFor(
  delivery: Delivery,
  action: Action,
  secrets: WebhookSecrets,
  now: Date,
): Record<string, string> {
  const { event, body } = delivery.message as WebhookMessage;
  const { headerPrefix: prefix } = action.content as WebhookContent;
  const { secret, previous, headers } = secrets;
  const old = previous && now < new Date(previous.until) ? [previous.secret] : [];
  const timestamp = String(Math.floor(now.getTime() / SECOND));
  const signed = `${delivery.id}.${timestamp}.${body}`;
  return {
    'user-agent': `Waypost/${VERSION}`,
    ...Object.fromEntries(headers.map(({ name, value }) => [name.toLowerCase(), value])),
    'content-type': 'application/json',
    [`${prefix}-Event`]: event,
    [`${prefix}-Delivery-Id`]: delivery.id,
    [`${prefix}-Action-Code`]: action.code,
    [`${prefix}-Timestamp`]: timestamp,
    [`${prefix}-Signature`]: hexSignature(secret, body),
    ...(old[0] && { [`${prefix}-Signature-Previous`]: hexSignature(old[0], body) }),
    'webhook-id': delivery.id,
    'webhook-timestamp': timestamp,
    'webhook-signature': [secret, ...old].map((it) => standardSignature(it, signed)).join(' '),
  };
}

/** Deliveries that were read together share their action, and so open its secrets once. */
const opened = new WeakMap<Action, WebhookSecrets>();

/** Goes to the action's address as it is now, signed with its present secret. */
export async function sendWebhook(
  ctx: Context,
  web: Web,
  delivery: Delivery & { action: Action },
  signal: AbortSignal,
): Promise<Receipt> {
  const { action } = delivery;
  const secrets = opened.get(action) ?? secretsOf(ctx, action);
  if (!secrets) throw new SendFailure("The action's secret cannot be read. Set it again.");
  opened.set(action, secrets);
  const { url, method } = action.content as WebhookContent;
  const headers = headersFor(delivery, action, secrets, ctx.clock.now());
  const { body } = delivery.message as WebhookMessage;
  const reply = await web.request({ url, method, headers, body, signal, ...SNIPPET });

  const { status: httpStatus } = reply;
  // A receiver may echo the request, headers and all.
  const detail = [secrets.secret, ...secrets.headers.map(({ value }) => value)]
    .filter((it) => it.length >= 6)
    .reduce((text, it) => text.replaceAll(it, '***'), `HTTP ${httpStatus} ${reply.body}`.trim());
  if (httpStatus >= 200 && httpStatus < 300) return { status: 'DELIVERED', httpStatus, detail };
  const wait = waitIn(reply.header('retry-after'), ctx.clock.now());
  throw new SendFailure(detail, {
    httpStatus,
    wait,
    final: httpStatus === GONE ? 'ERROR' : undefined,
  });
}
