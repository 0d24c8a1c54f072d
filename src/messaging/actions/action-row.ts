// Turns an action's input into what is stored.
import type { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { MAX_BYTES, MEGABYTE, storeFile } from '../../domain/files/files.ts';
import { seal, unseal } from '../../platform/crypto.ts';
import type { Action, Channel } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { byId } from '../../platform/lists.ts';
import { CHANNEL_OF } from '../dispatchers/configs.ts';
import { type actionInput, CONTENT_FIELDS } from './action-input.ts';
import { checkContent } from './check-content.ts';
import type { EmailContent, WebhookSecrets } from './content-input.ts';

type Input = z.output<typeof actionInput>;
type Contents = Pick<Input, 'email' | 'webhook' | 'telegram' | 'sms'>;

export function channelIn(contents: Contents): Channel {
  const [channel, another] = (Object.keys(CONTENT_FIELDS) as Channel[]).filter(
    (it) => contents[CONTENT_FIELDS[it]],
  );
  if (channel && !another) return channel;
  throw invalid(
    another ? CONTENT_FIELDS[another] : 'email',
    'an action has exactly one of email, webhook, telegram and sms.',
  );
}

export function secretsOf({ secret }: Context, { id, sealed }: Action): WebhookSecrets | undefined {
  return sealed ? unseal<WebhookSecrets>(secret, id, sealed) : undefined;
}

/** Uploaded bytes go to a table of their own. An action can name again only its own files. */
async function withFilesStored(
  tx: Context,
  email: EmailContent,
  before?: Action,
): Promise<EmailContent> {
  const own = (before?.content as EmailContent | undefined)?.files ?? [];
  const files = [];
  for (const [index, { content, ...file }] of (email.files ?? []).entries()) {
    const at = `email.files[${index}]`;
    if (file.fileId && !own.some((it) => it.fileId === file.fileId))
      throw notFound(`${at}.fileId`, 'file on this action');
    const stored =
      content === undefined
        ? undefined
        : await storeFile(tx, { ...file, content }, `${at}.content`);
    files.push({ ...file, fileId: stored?.id ?? file.fileId });
  }
  if (files.length === 0) return email;
  const where = { id: { in: files.flatMap(({ fileId }) => fileId ?? []) } };
  if (((await tx.db.file.aggregate({ where, _sum: { size: true } }))._sum.size ?? 0) > MAX_BYTES) {
    const message = `email.files: may be at most ${MAX_BYTES / MEGABYTE} MB together.`;
    throw new WaypostError('TOO_LARGE', message, { field: 'email.files' });
  }
  return { ...email, files };
}

/** `before` is the action as it stands, where this changes one. */
export async function contentColumns(
  tx: Context,
  id: string,
  contents: Contents,
  before?: Action,
): Promise<{ content: object; sealed?: string }> {
  checkContent(tx, contents);
  const { email, webhook, telegram, sms } = contents;
  if (email) return { content: await withFilesStored(tx, email, before) };
  if (!webhook) return { content: telegram ?? sms ?? {} };
  const { secret, headers, ...open } = webhook;
  const old = before && secretsOf(tx, before);
  const secrets: WebhookSecrets = {
    secret,
    headers,
    previous: old?.secret === secret ? old.previous : undefined,
  };
  const headerNames = headers.map(({ name }) => name);
  return { content: { ...open, headerNames }, sealed: seal(tx.secret, id, secrets) };
}

export async function checkLinks(
  { db, workspace }: Context,
  channel: Channel,
  { dispatcherId, segmentIds = [] }: Pick<Input, 'dispatcherId' | 'segmentIds'>,
): Promise<void> {
  const workspaceId = workspace.id;
  const segments = byId(
    await db.segment.findMany({ where: { workspaceId, id: { in: segmentIds } } }),
  );
  const missing = segmentIds.findIndex((id) => !segments.has(id));
  if (missing >= 0) throw notFound(`segmentIds[${missing}]`, 'segment');
  if (!dispatcherId) return;
  const dispatcher = await db.dispatcher.findUnique({ where: { workspaceId, id: dispatcherId } });
  if (!dispatcher) throw notFound('dispatcherId', 'dispatcher');
  if (CHANNEL_OF[dispatcher.type] !== channel) {
    throw invalid(
      'dispatcherId',
      `is a ${dispatcher.type} dispatcher, which cannot send ${channel}.`,
    );
  }
}
