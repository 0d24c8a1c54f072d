// Of several reminders that are due at once, a person gets only the last.
import type { Action } from '../../platform/database/client.ts';
import { type Addressing, audienceOf } from '../render/recipients.ts';

/** Whom an action writes to, and how: a kind of recipient, and each address that it names. */
function routesOf(action: Action): string[] {
  const addressing = action.content as Addressing;
  const { to = [], recipient } = addressing;
  const audience = audienceOf(action, addressing);
  return [
    ...(audience === 'CUSTOM_EMAIL' ? [] : [audience]),
    ...[to, recipient?.absolute ?? [], recipient?.relative ?? []].flat(),
  ].map((whom) => `${action.channel} ${whom.toLowerCase()}`);
}

/** Whether later reminders reach all whom this one would. A webhook is never superseded. */
export function isSuperseded(action: Action, later: readonly Action[]): boolean {
  if (action.channel === 'WEBHOOK' || later.length === 0) return false;
  const reached = new Set(later.flatMap(routesOf));
  return routesOf(action).every((route) => reached.has(route));
}
