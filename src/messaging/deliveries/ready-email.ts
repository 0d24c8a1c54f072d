// Fetches a mail's attachments when it is sent.

import { readFile, stat } from 'node:fs/promises';
import type { Context } from '../../domain/context/context.ts';
import { MAX_BYTES, MEGABYTE } from '../../domain/files/files.ts';
import type { Delivery } from '../../platform/database/client.ts';
import type { AttachmentSource, EmailMessage } from '../message.ts';
import { inLanguage, subjectOf } from '../subject.ts';
import { type Adapters, type Attachment, type ReadyEmail, SendFailure } from '../transport.ts';
import { pixelUrlOf } from './report-urls.ts';

interface Fetching {
  ctx: Context;
  adapters: Adapters;
  delivery: Delivery;
  signal: AbortSignal;
}

const tooLarge = (): SendFailure =>
  new SendFailure(`Its attachments are over ${MAX_BYTES / MEGABYTE} MB together.`, {
    final: 'ERROR',
  });

async function download(
  { adapters, signal }: Fetching,
  url: string,
  maxBytes: number,
): Promise<Omit<Attachment, 'filename'>> {
  const { status, body, isCut, header } = await (await adapters.web()).request({
    url,
    method: 'GET',
    maxBytes,
    signal,
  });
  if (status === 200 && isCut) throw tooLarge();
  if (status === 200) return { content: body, contentType: header('content-type') };
  const isPassing = status >= 500 || status === 408 || status === 429;
  throw new SendFailure(`An attachment's link answered HTTP ${status}.`, {
    final: isPassing ? undefined : 'ERROR',
  });
}

async function readPath(path: string, maxBytes: number): Promise<Buffer> {
  const found = await stat(path).catch((error) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (!found?.isFile()) throw new SendFailure(`There is no file at ${path}.`, { final: 'ERROR' });
  if (found.size > maxBytes) throw tooLarge();
  return readFile(path);
}

/** The files on the order's bookings, or all that were uploaded to it. */
async function uploadedFiles(
  { ctx, delivery: { orderId, message } }: Fetching,
  onlyOnBookings: boolean,
): Promise<Attachment[]> {
  const hasAll = (message as EmailMessage).attachments?.some(
    (it) => 'document' in it && it.document === 'EXTERNAL_ATTACHMENTS',
  );
  if (!orderId || (onlyOnBookings && hasAll)) return [];
  const where = { orderId, bookingId: onlyOnBookings ? { not: null } : undefined };
  const files = await ctx.db.file.findMany({ where, orderBy: { id: 'asc' } });
  return files.map(({ filename, contentType, content }) => ({
    filename,
    contentType,
    content: Buffer.from(content),
  }));
}

async function fetchSource(
  job: Fetching,
  source: AttachmentSource,
  room: number,
): Promise<Attachment[]> {
  const { ctx, adapters, delivery } = job;
  if ('document' in source) {
    if (source.document === 'BOOKING_ATTACHMENTS' || source.document === 'EXTERNAL_ATTACHMENTS') {
      return uploadedFiles(job, source.document === 'BOOKING_ATTACHMENTS');
    }
    const { event: name, orderId, createdAt: at, message } = delivery;
    const { about: data = {}, language } = message as EmailMessage;
    const subject = await subjectOf(ctx, { key: '', name, at, orderId, data });
    return (await adapters.document(source.document))(await inLanguage(ctx, subject, language));
  }
  const { filename, contentType } = source;
  if ('base64' in source)
    return [{ filename, contentType, content: Buffer.from(source.base64, 'base64') }];
  if ('path' in source)
    return [{ filename, contentType, content: await readPath(source.path, room) }];
  if ('href' in source) {
    const file = await download(job, source.href, room);
    return [{ filename, content: file.content, contentType: contentType ?? file.contentType }];
  }
  const file = await ctx.db.file.findUnique({
    where: { id: source.fileId, workspaceId: ctx.workspace.id },
  });
  return file ? [{ filename, contentType, content: Buffer.from(file.content) }] : [];
}

export async function readyEmail(job: Fetching): Promise<ReadyEmail> {
  const {
    attachments: sources = [],
    trackOpens,
    about,
    link,
    ...mail
  } = job.delivery.message as EmailMessage;
  const attachments: Attachment[] = [];
  let room = MAX_BYTES;
  for (const source of sources) {
    for (const attachment of await fetchSource(job, source, room)) {
      room -= attachment.content.length;
      if (room < 0) throw tooLarge();
      attachments.push(attachment);
    }
  }
  const pixel = `<img src="${pixelUrlOf(job.ctx, job.delivery.id)}" width="1" height="1" alt="">`;
  const html = trackOpens ? mail.html?.replace(/(?=<\/body>)|$/i, pixel) : mail.html;
  return { ...mail, html, attachments };
}
