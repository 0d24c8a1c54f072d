// Where the link in an account mail leads. Only the form spends the token, since scanners open
// links. It logs nobody in, since any site can post to it.

import type { Hono, Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { setPasswordByLink } from '../../domain/accounts/passwords.ts';
import { verifyEmail } from '../../domain/accounts/register.ts';
import {
  LINK_PURPOSES,
  type LinkPurpose,
  userOfLink,
} from '../../domain/accounts/single-use-tokens.ts';
import type { ServerContext, Services } from '../../domain/context/context.ts';
import { workspaceById } from '../../domain/workspaces/find-workspaces.ts';
import { hasCode } from '../../platform/errors.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { visitorOf } from '../http/request-context.ts';
import { incomingOf } from '../http/trace.ts';
import { field, hiddenFields, ownTargets, readForm } from './forms.ts';
import {
  deadEnd,
  type Markup,
  missingPage,
  notice,
  type Page,
  page,
  type Reply,
} from './layout.ts';
import { frameOf, visitorRoutes } from './visitor.ts';

interface LinkVisit {
  ctx: ServerContext;
  purpose: LinkPurpose;
  token: string;
  email: string;
  words: Words<'account'>;
  frame: Page;
}

/** A server administrator has no workspace, and so gets Waypost's own page, in English. */
async function visitLink(
  ctx: ServerContext,
  purpose: LinkPurpose,
  token: string,
): Promise<LinkVisit | undefined> {
  const user = await userOfLink(ctx, token, purpose);
  if (!user?.email) return undefined;
  const workspace = user.workspaceId ? await workspaceById(ctx, user.workspaceId) : null;
  const words = wordsOf(staffOf(workspace ?? { language: 'en' }), 'account');
  const seller = workspace ? frameOf({ workspace, languages: [] }) : { site: 'Waypost' };
  const frame = { ...seller, title: words.titles[purpose], formTargets: ownTargets(ctx) };
  return { ctx, purpose, token, email: user.email, words, frame };
}

type Fault = 'tooInsecure' | 'notTheSame';

/** The address is a field so that a password manager knows whose password this is. */
function passwordFields({ purpose, email, words }: LinkVisit, fault?: Fault): Markup {
  const secret = { type: 'password', autocomplete: 'new-password' } as const;
  return html`<div class="field"><label for="email">${words.email}</label>
      <input id="email" type="email" autocomplete="username" value="${email}" readonly></div>
    ${field({ ...secret, name: 'password', label: words.password, error: fault && words[fault] })}
    ${field({ ...secret, name: 'again', label: words.passwordAgain })}
    <small>${words.passwordHelp} ${purpose === 'reset-password' && words.resetHelp}</small>
    <div class="actions"><button>${words.savePassword}</button></div>`;
}

function confirmation({ email, words }: LinkVisit): Markup {
  return html`<h2>${email}</h2><p>${words.confirmHelp}</p>
    <div class="actions"><button>${words.confirm}</button></div>`;
}

function show(c: HttpContext, visit: LinkVisit, fault?: Fault): Reply {
  const { purpose, token, frame } = visit;
  const body = html`<section><form method="post" action="${purpose}">${hiddenFields({ token })}
    ${purpose === 'verify-email' ? confirmation(visit) : passwordFields(visit, fault)}
  </form></section>`;
  return page(c, { ...frame, status: fault ? 422 : 200 }, body);
}

async function answer(c: HttpContext, visit: LinkVisit, form: URLSearchParams): Promise<Response> {
  const { ctx, purpose, token, words, frame } = visit;
  const done = (text: string): Reply => page(c, frame, notice('good', text));
  const password = form.get('password') ?? '';
  try {
    if (purpose === 'verify-email')
      return await verifyEmail(ctx, token).then(() => done(words.confirmed));
    if (password !== form.get('again')) return await show(c, visit, 'notTheSame');
    await setPasswordByLink(ctx, token, password, () => undefined);
    return await done(words.passwordSaved);
  } catch (error) {
    if (hasCode(error, 'PASSWORD_TOO_INSECURE')) return show(c, visit, 'tooInsecure');
    if (hasCode(error, 'TOKEN_INVALID')) return deadEnd(c, 'deadLink', 404);
    throw error;
  }
}

export function accountPageRoutes(services: Services): Hono {
  const app = visitorRoutes(services).on(['GET', 'POST'], '/:purpose', async (c) => {
    const purpose = LINK_PURPOSES.find((it) => it === c.req.param('purpose'));
    if (!purpose) return missingPage(c);
    const form = c.req.method === 'POST' ? await readForm(c) : undefined;
    const token = form?.get('token') ?? c.req.query('token') ?? '';
    const visit = await visitLink(visitorOf(services, incomingOf(c)), purpose, token);
    if (!visit) return deadEnd(c, 'deadLink', 404);
    return form ? answer(c, visit, form) : show(c, visit);
  });
  return app.all('*', missingPage);
}
