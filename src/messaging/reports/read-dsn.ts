// Reads a mail server's delivery status notification (RFC 3464, and RFC 6533's UTF-8 form).
import { WaypostError } from '../../platform/errors.ts';
import { ACCOUNT_STATUS, SENDER_STATUS } from './mail-statuses.ts';
import { MAX_REPORTS, type Report } from './take-reports.ts';

const STATUS_PART = /^message\/(global-)?delivery-status$/;
const RETURNED_PART = /^(message\/(rfc822|global|global-headers)|text\/rfc822-headers)$/;

/** Parsing takes some hundred bytes for each line, however short it is. */
const MAX_READ = { bytes: 512 * 1024, lines: 10_000 };

/** The rest say only that the mail is still on its way. */
const ACTIONS = new Map<string, Report['status']>([
  ['failed', 'BOUNCED'],
  ['delivered', 'DELIVERED'],
]);

/** A failure that lies with the sender is no bounce: it can be mended, and the mail sent again. */
function statusOf(action: string, code = ''): Report['status'] {
  const isOurs = action === 'failed' && (ACCOUNT_STATUS.test(code) || SENDER_STATUS.test(code));
  return isOurs ? 'ERROR' : (ACTIONS.get(action) ?? 'DELAYED');
}

const refusal = (problem: string): WaypostError =>
  new WaypostError('INVALID_INPUT', `The body is neither JSON nor an RFC 3464 report: ${problem}`);

/** Groups of header fields, which blank lines part. */
const groupsIn = (text: string): string[] =>
  text
    .trim()
    .split(/\r?\n\r?\n/)
    .map((group) => group.replace(/\r?\n[ \t]+/g, ' '));

const fieldIn = (group: string, name: string): string | undefined =>
  new RegExp(`^${name}[ \t]*:(.*)$`, 'im').exec(group)?.[1]?.trim();

/** Such a value starts with its type, as in `rfc822; anna@example.com`. */
const untyped = (value: string | undefined): string | undefined =>
  value?.replace(/^[\w-]+\s*;\s*/, '');

/** A notification has its status and the returned mail's headers first, and that mail's body last. */
function startOf(raw: Buffer): Buffer {
  const start = raw.subarray(0, MAX_READ.bytes);
  let end = 0;
  for (let lines = 0; lines < MAX_READ.lines; lines++) {
    end = start.indexOf('\n', end) + 1;
    if (end === 0) return start;
  }
  return start.subarray(0, end);
}

/** One report for each recipient. */
export async function readDsn(raw: Buffer): Promise<Report[]> {
  const { default: PostalMime } = await import('postal-mime');
  const mail = await PostalMime.parse(startOf(raw), { rfc822Attachments: true }).catch(() => {
    throw refusal('it cannot be read as a mail.');
  });
  const [status, returned] = [STATUS_PART, RETURNED_PART].map((type) => {
    const content = mail.attachments.find(({ mimeType }) => type.test(mimeType))?.content;
    return typeof content === 'object' ? new TextDecoder().decode(content) : content;
  });
  if (!status) throw refusal('it has no message/delivery-status part.');
  const messageId = fieldIn(groupsIn(returned ?? '')[0] ?? '', 'Message-ID') ?? mail.inReplyTo;
  if (!messageId) throw refusal('it does not return the Message-ID of the mail.');

  const reports = groupsIn(status).flatMap((group): Report[] => {
    const action = fieldIn(group, 'Action')?.toLowerCase().match(/\w+/)?.[0];
    const recipients = ['Original-Recipient', 'Final-Recipient'].flatMap(
      (name) =>
        untyped(fieldIn(group, name))
          ?.replace(/[<>]|\s\(.*/g, '')
          .trim() ?? [],
    );
    if (!action || recipients.length === 0) return [];
    const code = fieldIn(group, 'Status');
    const words = [action, code, untyped(fieldIn(group, 'Diagnostic-Code'))];
    const detail = words.filter(Boolean).join(' ');
    return [{ messageId, recipients, status: statusOf(action, code), detail }];
  });
  if (reports.length === 0) throw refusal('no recipient in it has an Action.');
  if (reports.length > MAX_REPORTS) throw refusal(`it has more than ${MAX_REPORTS} recipients.`);
  return reports;
}
