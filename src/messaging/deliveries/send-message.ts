// One attempt at a mail, a Telegram message or an SMS, unless its dispatcher is paused.
import type { Delivery } from '../../platform/database/client.ts';
import { pauseDispatcher, pausesOn, pauseToWaitFor } from '../dispatchers/pause-dispatcher.ts';
import { liftPauses } from '../dispatchers/resume-dispatcher.ts';
import type { EmailMessage } from '../message.ts';
import { secretLinkIn } from '../secret-links.ts';
import { type Receipt, SendFailure } from '../transport.ts';
import type { Hold } from './hold-delivery.ts';
import { routeDelivery } from './route-delivery.ts';
import { type Sending, transmit } from './transmit.ts';

/** An outage pauses a dispatcher once a message has failed this often: after about nine minutes. */
const OUTAGE_FAILURES = 8;

/** A pause's reason shows on other people's messages, so it must name no recipient. */
function withoutRecipients(words: string, { recipient }: Delivery): string {
  return words
    .replace(/[^\s<>"':;,()]+@[\w.-]+\w/g, '***')
    .replaceAll(recipient.replace(/^\+/, ''), '***');
}

/** Undefined where a mail is kept for the preview page. */
export async function sendMessage(sending: Sending): Promise<Receipt | Hold | undefined> {
  const { ctx, delivery, stopping } = sending;
  const link = await secretLinkIn(ctx, delivery);
  const route = await routeDelivery(ctx, delivery, link?.user);
  if (!route) return undefined;

  const sender = (delivery.message as Partial<EmailMessage>).from?.address.toLowerCase();
  const pauses = await pausesOn(ctx, route, sender);
  // Whoever sends a test wants the provider's answer now.
  const isTest = delivery.event === 'TEST';
  const awaited = isTest ? undefined : await pauseToWaitFor(ctx, route, pauses);
  if (awaited) return { pauseId: awaited.id, wasRefused: false };

  async function lift(): Promise<void> {
    if (pauses.length > 0) await liftPauses(ctx, { id: { in: pauses.map(({ id }) => id) } });
  }
  try {
    const receipt = await transmit(sending, route, link);
    await lift();
    return receipt;
  } catch (error) {
    if (isTest || stopping.aborted || !(error instanceof SendFailure)) throw error;
    const { pauses: when } = error.options;
    // A try that failed for a reason of its own tells nothing, so the others get their chance.
    if (!when) await lift();
    const hasLasted =
      pauses.length > 0 || delivery.attempts - delivery.priorAttempts >= OUTAGE_FAILURES;
    if (!when || (when === 'IF_IT_LASTS' && !hasLasted)) throw error;
    ctx.log.warn({ deliveryId: delivery.id, dispatcher: route.source }, 'dispatcher paused');
    const pauseId = await pauseDispatcher(ctx, route, {
      reason: withoutRecipients(error.message, delivery),
      sender: when === 'THIS_SENDER' ? sender : undefined,
    });
    return { pauseId, wasRefused: true };
  }
}
