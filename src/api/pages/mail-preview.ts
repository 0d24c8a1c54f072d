// Outside production, shows the mails that were kept for want of a mail server.

import type { Hono, Context as HonoContext } from 'hono';
import { html } from 'hono/html';
import type { Services } from '../../domain/context/context.ts';
import { holderOf, withToken } from '../../messaging/account-link.ts';
import { keptMails, previewUrlOf } from '../../messaging/deliveries/find-deliveries.ts';
import type { EmailMessage } from '../../messaging/message.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { after, HOUR } from '../../platform/clock.ts';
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

const OWN_HOST = /^(localhost|127\.[\d.]+|\[::1\])(:\d+)?$/;

/** Anyone may open this page, so an account mail's link works only on the server's own machine. */
async function keptMail(services: Services, c: HonoContext): Promise<EmailMessage | undefined> {
  const [kept] = await keptMails(services, c.req.param('id'));
  if (!kept) return undefined;
  const mail = kept.message as EmailMessage;
  const { socket, headers } = incomingOf(c);
  const isLocal =
    /^(::1|(::ffff:)?127\.[\d.]+)$/.test(socket.remoteAddress ?? '') &&
    // A proxy on this machine may hide its caller, but then the public address gives it away.
    [headers.host, new URL(services.publicUrl).host].every((it) => OWN_HOST.test(it ?? '')) &&
    !headers['x-forwarded-for'] &&
    !headers.forwarded;
  const isFresh = services.clock.now() < after(kept.createdAt, HOUR);
  return isLocal && isFresh && (await holderOf(services, mail))
    ? (await withToken(services, mail)).mail
    : mail;
}

export function mailPreviewRoutes(services: Services): Hono {
  const app = visitorRoutes(services);

  app.get('/', async (c) => {
    const entries = (await keptMails(services)).map((mail) => {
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
