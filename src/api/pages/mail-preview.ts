// Outside production, shows the mails that were kept for want of a mail server.

import type { Hono, Context as HonoContext } from 'hono';
import { html } from 'hono/html';
import type { Services } from '../../domain/context/context.ts';
import { keptMails, previewUrlOf } from '../../messaging/deliveries/find-deliveries.ts';
import type { EmailMessage } from '../../messaging/message.ts';
import { secretLinkIn, withSecret } from '../../messaging/secret-links.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { after, HOUR } from '../../platform/clock.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { isFromOwnMachine } from '../http/own-machine.ts';
import { contextOf, visitorOf } from '../http/request-context.ts';
import { incomingOf } from '../http/trace.ts';
import { factList, missingPage, PRIVATE_HEADERS, page } from './layout.ts';
import { visitorRoutes } from './visitor.ts';

const site = 'Waypost mail preview';

/** A mail's own markup runs in a sandbox, with no scripts and nothing fetched. */
const MAIL_POLICY = [
  'sandbox allow-popups allow-popups-to-escape-sandbox',
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  'img-src data:',
].join('; ');

async function mailsFor(services: Services, c: HonoContext, id?: string): Promise<Delivery[]> {
  const request = incomingOf(c);
  const isLocal = isFromOwnMachine(services, request);
  // On the machine itself, credentials that are old or wrong must not stand in the way.
  const ctx = isLocal ? visitorOf(services, request) : await contextOf(services, request);
  return keptMails(ctx, { isLocal, id });
}

/** Staff read it as it is stored. A secret link in it works only on the server's own machine. */
async function keptMail(services: Services, c: HonoContext): Promise<EmailMessage | undefined> {
  const [kept] = await mailsFor(services, c, c.req.param('id'));
  if (!kept) return undefined;
  const mail = kept.message as EmailMessage;
  const isFresh = services.clock.now() < after(kept.createdAt, HOUR);
  const isLocal = isFromOwnMachine(services, incomingOf(c));
  const link = isLocal && isFresh && (await secretLinkIn(services, kept));
  return link ? withSecret(mail, await link.makeSecret()) : mail;
}

export function mailPreviewRoutes(services: Services): Hono {
  const app = visitorRoutes(services);

  app.get('/', async (c) => {
    const entries = (await mailsFor(services, c)).map((mail) => {
      const { subject, to } = mail.message as EmailMessage;
      return html`<section><p><a href="${previewUrlOf(services, mail)}">${subject}</a>
        <small>To ${to}, ${mail.createdAt.toUTCString()}</small></p></section>`;
    });
    const body = entries.length > 0 ? html`${entries}` : html`<p>None yet. Book a trip.</p>`;
    return page(c, { title: 'Kept mail', site }, body);
  });

  app.get('/:id', async (c) => {
    const mail = await keptMail(services, c);
    if (!mail) return missingPage(c);
    const { from, to, subject, text } = mail;
    return page(
      c,
      { title: subject, site },
      html`${factList(
        facts([
          ['From', `${from.name} <${from.address}>`],
          ['To', to],
        ]),
      )}
        <iframe title="The mail" src="${c.req.param('id')}/html"></iframe>
        <section><h2>Text part</h2><pre>${text}</pre></section>`,
    );
  });

  app.get('/:id/html', async (c) => {
    const mail = await keptMail(services, c);
    if (!mail) return missingPage(c);
    const markup = `${mail.html ?? ''}<base target="_blank">`;
    return c.html(markup, 200, { ...PRIVATE_HEADERS, 'content-security-policy': MAIL_POLICY });
  });

  return app;
}
