import { MINUTE } from '../../platform/clock.ts';
import { WaypostError } from '../../platform/errors.ts';
import { demandRoles, editAccess } from '../accounts/roles.ts';
import { closeAccount } from '../accounts/users.ts';
import { eraseAddresses } from '../audit/addresses.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { eraseHistory } from './erase-history.ts';
import { eraseRecords } from './erase-records.ts';
import { eraseWaiting } from './erase-waiting.ts';
import {
  addressesOf,
  findPerson,
  idsOf,
  idsOfPerson,
  type Person,
  surroundingsOf,
} from './find-person.ts';
import { withPlainSpellings } from './mentions.ts';
import { eraseNotes } from './notes.ts';

export interface Erasure {
  accountClosed: boolean;
  clients: number;
  orders: number;
  travels: number;
  quotations: number;
  waitingListEntries: number;
  messages: number;
  invoicesKept: number;
}

/** Their account, and the guests' sessions and closed accounts in which they ordered. */
async function userIdsOf({ db }: Context, { users, orders }: Person): Promise<string[]> {
  const own = orders.filter(({ origin }) => origin === 'STOREFRONT');
  const id = { in: own.flatMap(({ userId }) => userId ?? []) };
  const nameless = await db.user.findMany({ where: { id, email: null } });
  return idsOf([...users, ...nameless]);
}

async function erase(tx: Context, email: string): Promise<Erasure> {
  let waitingListEntries = 0;
  for (const address of await addressesOf(tx, email))
    waitingListEntries += await eraseWaiting(tx, address);
  const person = await withPlainSpellings(tx, await findPerson(tx, email));
  const { users, clients, orders, travels, quotations } = person;
  // Erasing staff removes them, and so takes what `removeUser` takes.
  for (const { roles } of users.filter((it) => it.roles.length > 0)) {
    demand(tx, 'manageUsers');
    await demandRoles(tx, roles, 'email');
  }
  const running = person.enrollments.find(({ status }) => status !== 'TERMINATED');
  if (running) {
    const problem = `their enrollment ${running.id} would still be billed. Terminate it first.`;
    throw new WaypostError('IN_USE', `email: ${problem}`, { field: 'email' });
  }
  for (const user of users) await closeAccount(tx, user);
  const userIds = await userIdsOf(tx, person);
  const near = await surroundingsOf(tx, person);
  await eraseRecords(tx, person, near);
  await eraseNotes(tx, person, near);
  // Before the history, which clears the addresses of processed events without a trace.
  await eraseAddresses(tx, userIds);
  const messages = await eraseHistory(tx, person, near);
  await emit(tx, 'PERSONAL_DATA_ERASED', idsOfPerson(person));
  return {
    accountClosed: users.length > 0,
    clients: clients.length,
    orders: orders.length,
    travels: travels.length,
    quotations: quotations.length,
    waitingListEntries,
    messages,
    invoicesKept: await tx.db.invoice.count({ where: { orderId: { in: idsOf(orders) } } }),
  };
}

/** All or nothing. It reads every stored message of the workspace, which may take a while. */
export function erasePerson(ctx: Context, email: string): Promise<Erasure> {
  return transaction(ctx, (outer) => editAccess(outer, (tx) => erase(tx, email)), {
    timeout: 10 * MINUTE,
  });
}
