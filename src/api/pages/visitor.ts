// Whoever has a page's address may use that page, and has no other right.

import { Hono } from 'hono';
import { html } from 'hono/html';
import { limitByAddress } from '../../domain/accounts/rate-limit.ts';
import { ANONYMOUS } from '../../domain/context/actor.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { workspaceById } from '../../domain/workspaces/find-workspaces.ts';
import type { Workspace } from '../../platform/database/client.ts';
import { ERROR_STATUS } from '../../platform/errors.ts';
import type { Reader } from '../../platform/languages/reader.ts';
import { languagesOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { publicError } from '../http/public-error.ts';
import { visitorOf } from '../http/request-context.ts';
import { incomingOf, traceOf } from '../http/trace.ts';
import { faultPage, type Page } from './layout.ts';

export async function visitorIn(
  services: Services,
  { workspaceId, language }: { workspaceId: string; language?: string | null },
): Promise<Context> {
  const workspace = await workspaceById(services, workspaceId);
  const languages = languagesOf({ language: language ?? workspace.language });
  return { ...services, actor: ANONYMOUS, workspace, languages };
}

/** Routes that are limited by address, and whose failures are pages too. */
export function visitorRoutes(services: Services): Hono {
  return new Hono()
    .use((c, next) => limitByAddress(visitorOf(services, incomingOf(c)), 'query').then(next))
    .onError((error, c) => {
      const { code, details } = publicError(error, traceOf(c));
      if (details.retryAfter) c.header('retry-after', String(details.retryAfter));
      return faultPage(c, ERROR_STATUS[code]);
    });
}

export function frameOf(
  reader: Reader & { workspace: Workspace },
): Pick<Page, 'site' | 'language' | 'footer'> {
  const { name: site, email } = reader.workspace;
  const { questions, language } = wordsOf(reader);
  return { site, language, footer: html`${questions} <a href="mailto:${email}">${email}</a>` };
}
