import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { SECOND } from '../clock.ts';
import { type Prisma, PrismaClient } from './generated/client.ts';
import { statementName } from './prepared.ts';

export * from './generated/client.ts';

/** Prisma, inside a transaction or outside one. */
export type Db = Prisma.TransactionClient;

export function createClient(pool: pg.Pool, { prepares = true } = {}): PrismaClient {
  return new PrismaClient({
    adapter: new PrismaPg(pool, prepares ? { statementNameGenerator: statementName } : {}),
    errorFormat: 'minimal',
    transactionOptions: { maxWait: 10 * SECOND, timeout: 60 * SECOND },
  });
}
