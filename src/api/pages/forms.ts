import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import type { Services } from '../../domain/context/context.ts';
import { readBody } from '../http/body.ts';
import { fieldsIn } from '../http/encoding.ts';
import { type Markup, PRIVATE_HEADERS } from './layout.ts';

export async function readForm(c: HttpContext): Promise<URLSearchParams> {
  return fieldsIn(await readBody(c.req.raw, 1));
}

/** The answer to a form that worked, so that a reload does not send it again. */
export function seeOther(location: string): Response {
  return new Response(null, { status: 303, headers: { ...PRIVATE_HEADERS, location } });
}

/** This server, under the name that the browser used and under its public one. */
export function ownTargets({ publicUrl }: Services): string[] {
  return ["'self'", new URL(publicUrl).origin];
}

export interface Field {
  name: string;
  label: string;
  type?: 'text' | 'email' | 'tel' | 'date' | 'password';
  autocomplete?: string;
  value?: string;
  error?: string;
  /** Makes it a list to choose from. */
  choices?: readonly [value: string, label: string][];
}

export function field(given: Field): Markup {
  const { name, label, type = 'text', autocomplete = 'off', value = '', error, choices } = given;
  const fault = error && html` aria-invalid="true" aria-describedby="${name}-error"`;
  const common = html`id="${name}" name="${name}" autocomplete="${autocomplete}"${fault}`;
  const options = choices?.map(
    ([key, text]) => html`<option value="${key}"${key === value && ' selected'}>${text}</option>`,
  );
  const control = options
    ? html`<select ${common}><option></option>${options}</select>`
    : html`<input ${common} type="${type}" value="${value}" spellcheck="false">`;
  return html`<div class="field"><label for="${name}">${label}</label>${control}
    ${error && html`<p class="error" id="${name}-error">${error}</p>`}</div>`;
}

export function hiddenFields(values: Record<string, string>): Markup[] {
  return Object.entries(values).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
}
