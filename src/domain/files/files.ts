import { z } from 'zod';
import type { File, Prisma } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { line } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';

export const MEGABYTE = 1024 * 1024;

/** For one file, and also for all the attachments of one mail. */
export const MAX_BYTES = 20 * MEGABYTE;

export const fileFields = {
  filename: line()
    .regex(/^[^/\\]+$/, 'must be a name with no folder.')
    .describe('With its ending, such as map.pdf.'),
  contentType: line(100)
    .regex(/^[\w.+-]+\/[\w.+-]+$/, 'must be a media type, such as application/pdf.')
    .optional()
    .describe('Its media type.'),
  content: z
    .string()
    .overwrite((it) => it.replace(/\s/g, ''))
    .refine(
      (it) => it.length % 4 !== 1 && !/[^\w+/-]/.test(it.replace(/==?$/, '')),
      'is not base64.',
    )
    .describe('Its bytes, in base64.'),
};

/** A file's row, but for its bytes. */
export type FileInfo = Omit<File, 'content'>;

type Owner = Pick<Prisma.FileCreateInput, 'orderId' | 'bookingId' | 'participantId'>;

export async function storeFile(
  { db, workspace, clock }: Context,
  {
    filename,
    contentType = 'application/octet-stream',
    content,
  }: z.output<z.ZodObject<typeof fileFields>>,
  field: string,
  owner: Owner = {},
): Promise<FileInfo> {
  const bytes = Buffer.from(content, 'base64');
  if (bytes.length > MAX_BYTES) {
    throw new WaypostError('TOO_LARGE', `${field}: may be at most ${MAX_BYTES / MEGABYTE} MB.`, {
      field,
    });
  }
  return db.file.create({
    data: {
      ...owner,
      workspaceId: workspace.id,
      filename,
      contentType,
      size: bytes.length,
      content: bytes,
      createdAt: clock.now(),
    },
    omit: { content: true },
  });
}
