// What a mail server sends back about a mail, in the form of RFC 3464.
import { randomUUID } from 'node:crypto';

export const REPORT_TYPE = 'multipart/report; report-type=delivery-status; boundary="edge"';

/** The parts of a notification. `actions` maps addresses to what became of them. */
export function partsOf({ messageId }, actions, returned = 'message/rfc822') {
  const recipients = Object.entries(actions).map(
    ([address, action]) => `Final-Recipient: rfc822; ${address}
Action: ${action}
Status: ${{ failed: '5.1.1', delayed: '4.4.1' }[action] ?? '2.0.0'}
Diagnostic-Code: smtp; The other side
  said so
`,
  );
  return `--edge

This is the mail system.
--edge
Content-Type: message/delivery-status

Reporting-MTA: dns; mx.example.com

${recipients.join('\n')}
--edge
Content-Type: ${returned}

Subject: News
Message-Id:
 ${messageId}

--edge--
`.replaceAll('\n', '\r\n');
}

export const dsn = (...parts) =>
  `Message-ID: <${randomUUID()}@mx.example.com>\r\n` +
  `Content-Type: ${REPORT_TYPE}\r\n\r\n${partsOf(...parts)}`;
