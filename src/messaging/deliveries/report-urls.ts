// The addresses at which the outside world tells what became of a message. Each holds a stamp
// that only this server can make.
import type { Services } from '../../domain/context/context.ts';
import { isSameSecret, stampOf } from '../../platform/crypto.ts';
import type { DispatcherType } from '../../platform/database/client.ts';

type Purpose = 'pixel' | 'sms reports' | 'unsubscribe';

export function isStamped(
  { secret }: Services,
  purpose: Purpose,
  subject: string,
  stamp: string,
): boolean {
  return isSameSecret(stamp, stampOf(secret, purpose, subject));
}

export function pixelUrlOf({ publicUrl, secret }: Services, deliveryId: string): string {
  return `${publicUrl}/messages/opened/${deliveryId}/${stampOf(secret, 'pixel', deliveryId)}`;
}

export function unsubscribeUrlOf(
  { publicUrl, secret }: Services,
  clientId: string,
  language?: string,
): string {
  const url = `${publicUrl}/unsubscribe/${clientId}/${stampOf(secret, 'unsubscribe', clientId)}`;
  return language ? `${url}?language=${language}` : url;
}

/** `source` is a dispatcher's id, or the type of one of the server's own. */
export function smsReportUrlOf(
  { publicUrl, secret }: Services,
  source: string | DispatcherType,
): string {
  return `${publicUrl}/messages/sms/${source}/${stampOf(secret, 'sms reports', source)}`;
}
