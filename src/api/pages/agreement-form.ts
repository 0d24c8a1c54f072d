// What the forms for terms and for a waiver share.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { hasCode } from '../../platform/errors.ts';
import { readForm } from './forms.ts';
import type { Markup } from './layout.ts';
import { card } from './layout.ts';

export interface RefusedAgreement {
  typed: URLSearchParams;
  reason: 'changed' | 'tooLate' | 'notDone';
  /** The input at fault, by its name in the domain. */
  field?: string;
}

/** Sends a form to `agree`. Returns why it was refused, if it was. */
export async function submitAgreement(
  c: HttpContext,
  agree: (value: (name: string) => string) => Promise<unknown>,
): Promise<RefusedAgreement | undefined> {
  const typed = await readForm(c);
  try {
    await agree((name) => typed.get(name) ?? '');
    return undefined;
  } catch (error) {
    if (hasCode(error, 'INVALID_STATUS')) return { typed, reason: 'tooLate' };
    if (!hasCode(error, 'TERMS_CHANGED', 'NOT_FOUND', 'INVALID_INPUT')) throw error;
    const { field = '' } = error.details;
    const isTyped = ['name', 'signedBy', 'participantName'].includes(field);
    return { typed, field, reason: isTyped ? 'notDone' : 'changed' };
  }
}

export function wordingCard(heading: string, text: string): Markup {
  return card(heading, html`<p class="written">${text}</p>`);
}
