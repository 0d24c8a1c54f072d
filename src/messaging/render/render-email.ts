import { compile } from 'html-to-text';
import type { EmailContent } from '../actions/content-input.ts';
import type { AttachmentSource, EmailMessage } from '../message.ts';
import type { Subject } from '../subject.ts';
import { mailHtml } from '../templates/mail-layout.ts';
import { renderTemplate } from '../templates/render-template.ts';
import { scopeOf } from '../templates/variables.ts';

const toText = compile({
  wordwrap: false,
  limits: { maxDepth: 100 },
  selectors: [
    ...['h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((selector) => ({
      selector,
      options: { uppercase: false },
    })),
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true } },
    { selector: 'img', format: 'skip' },
    { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
    { selector: 'td', format: 'inlineSurround', options: { prefix: '', suffix: ' ' } },
  ],
});

function attachmentsOf(
  { attachments = [], files = [] }: EmailContent,
  scope: object,
): AttachmentSource[] {
  return [
    ...attachments.map((document) => ({ document })),
    ...files.map(({ filename, contentType, href, fileId = '' }) =>
      href
        ? { filename, contentType, href: renderTemplate(href, 'url', scope) }
        : { filename, contentType, fileId },
    ),
  ];
}

export function renderEmail(subject: Subject, content: EmailContent): Omit<EmailMessage, 'to'> {
  const { workspace } = subject;
  const from = {
    name: content.senderName ?? workspace.name,
    address: content.senderAddress ?? workspace.email,
  };
  const scope = scopeOf(subject, from);
  const title = renderTemplate(content.subject, 'subject', scope);
  const body = content.html ? renderTemplate(content.html, 'html', scope) : undefined;
  const text = content.text
    ? renderTemplate(content.text, 'text', scope).replace(/\n{3,}/g, '\n\n')
    : toText(renderTemplate(content.html ?? '', 'htmlAsText', scope));
  return {
    from,
    cc: content.cc,
    bcc: content.bcc,
    subject: title,
    html: body === undefined || /<html[\s>]/i.test(body) ? body : mailHtml(subject, title, body),
    text,
    attachments: attachmentsOf(content, scope),
    trackOpens: content.trackOpens,
    about: subject.invoice && { invoiceId: subject.invoice.id },
  };
}
