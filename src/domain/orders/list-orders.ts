// The list of orders for staff: its filter and its sorts.
import { z } from 'zod';
import { addDays, startOfDay } from '../../platform/calendar.ts';
import { type Order, OrderOrigin, Prisma } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { day, id, instant, line, list, parse } from '../../platform/input.ts';
import type { Page, PageRequest } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import type { Context } from '../context/context.ts';
import { type Listing, listRows } from '../search/list-rows.ts';
import { matchesOf } from '../search/search-text.ts';
import { searchInput } from '../search/terms.ts';
import { orderStatus } from './find-orders.ts';
import { hidesEmails } from './hidden-emails.ts';
import { orderCodeFrom } from './order-code.ts';
import { BALANCE, PAYMENT_STATUS, PAYMENT_STATUSES } from './status.ts';
import { changedSince } from './timeline.ts';

const { sql, join } = Prisma;

export const orderOrigin = z.enum(OrderOrigin).meta({
  title: 'OrderOrigin',
  description: 'Who made an order: staff, a visitor of the storefront, or an API key.',
});

export const paymentStatus = z.enum(PAYMENT_STATUSES).meta({
  title: 'PaymentStatus',
  description: 'How much of an order is paid. It follows from the payments.',
});

export const orderFilter = z
  .object({
    search: searchInput
      .optional()
      .describe(
        'Part of a name, address, phone number, code or reference. Each word must be found.',
      ),
    code: line().overwrite(orderCodeFrom).optional().describe('In any letter case.'),
    statuses: list(orderStatus).optional().describe('With any of these.'),
    paymentStatuses: list(paymentStatus).optional().describe('With any of these.'),
    origins: list(orderOrigin).optional().describe('With any of these.'),
    tripId: id.optional().describe('On this trip.'),
    departureId: id.optional().describe('On this departure.'),
    groupId: id.optional().describe('In this group.'),
    clientId: id.optional().describe('Of this client.'),
    partnerId: id.optional().describe('Sold by this partner.'),
    awaitsChoice: z.boolean().optional().describe('Called off, and its guest has yet to choose.'),
    createdFrom: day.optional().describe("Booked on this day or later, in the workspace's zone."),
    createdTo: day.optional().describe('Booked on this day or earlier.'),
    startingFrom: day.optional().describe("Starting on this day or later, in the trip's zone."),
    startingTo: day.optional().describe('Starting on this day or earlier.'),
    updatedSince: instant.optional().describe('Last changed at this instant or later.'),
    updatedBefore: instant.optional().describe('Last changed before this instant.'),
    sandbox: z.boolean().default(false).describe('Sandbox orders, in place of live ones.'),
  })
  .meta({ title: 'OrderFilter' });

type Filter = Required<Omit<z.output<typeof orderFilter>, 'search'>>;

/** No zone is a whole day from UTC. These bounds let an index serve a day that is local. */
const inUtc = (local: string, days: number): Date => new Date(addDays(local, days));

const CONDITIONS: { [K in keyof Filter]: (value: Filter[K], timeZone: string) => Prisma.Sql } = {
  code: (it) => sql`code = ${it}`,
  statuses: (it) => sql`status IN (${it.length > 0 ? join(it) : sql`NULL`})`,
  paymentStatuses: (it) => sql`${PAYMENT_STATUS} = ANY(${it}::text[])`,
  origins: (it) => sql`origin::text = ANY(${it}::text[])`,
  tripId: (it) => sql`"tripId" = ${it}::uuid`,
  departureId: (it) => sql`"departureId" = ${it}::uuid`,
  groupId: (it) => sql`"groupId" = ${it}::uuid`,
  clientId: (it) => sql`"clientId" = ${it}::uuid`,
  partnerId: (it) => sql`"partnerId" = ${it}::uuid`,
  awaitsChoice: (it) => (it ? sql`"chooseUntil" IS NOT NULL` : sql`"chooseUntil" IS NULL`),
  createdFrom: (it, zone) => sql`"createdAt" >= ${startOfDay(it, zone)}`,
  createdTo: (it, zone) => sql`"createdAt" < ${startOfDay(addDays(it, 1), zone)}`,
  startingFrom: (it) => sql`"startingOn" >= ${it} AND "startsAt" > ${inUtc(it, -1)}`,
  startingTo: (it) => sql`"startingOn" <= ${it} AND "startsAt" < ${inUtc(it, 2)}`,
  updatedSince: (it) => sql`id IN (${changedSince(new Date(it))})`,
  updatedBefore: (it) => sql`NOT EXISTS (
    SELECT FROM (${changedSince(new Date(it))}) changed WHERE "orderId" = "Order".id)`,
  sandbox: (it) => sql`sandbox = ${it}`,
};

export const ORDER_SORTS = sortsOf('Order', {
  CREATED_AT: ['createdAt', 'instant'],
  STARTS_AT: ['startsAt', 'instant?'],
  NAME: ['sortName', 'text'],
  TOTAL: ['total', 'money'],
  BALANCE: ['balance', 'money'],
});

const COMPUTED = {
  NAME: sql`fold(concat_ws(' ', contact->>'lastName', contact->>'firstName')) AS "sortName"`,
  BALANCE: sql`${BALANCE} AS balance`,
};

/** Newest first. With a `parent`, only those of one client, departure, group or partner. */
export async function listOrders(
  ctx: Context,
  input: z.input<typeof orderFilter>,
  page: PageRequest,
  parent?: Listing['parent'],
): Promise<Page<Order>> {
  const { search, ...filter } = parse(orderFilter, input, 'filter');
  for (const name of ['created', 'starting'] as const) {
    const [from, to] = [filter[`${name}From`], filter[`${name}To`]];
    if (from && to && to < from) throw invalid(`filter.${name}To`, `is before \`${name}From\`.`);
  }
  const { id: workspaceId, timeZone } = ctx.workspace;
  const conditions = Object.entries(filter).flatMap(([name, value]) =>
    value === undefined ? [] : CONDITIONS[name as keyof Filter](value as never, timeZone),
  );
  const where = join([sql`"workspaceId" = ${workspaceId}::uuid`, ...conditions], ' AND ');
  // Or a guide could spell out an address, letter by letter.
  const withEmails = !hidesEmails(ctx);
  const matches = search ? await matchesOf(ctx, 'ORDER', search, { withEmails }) : undefined;
  const listing = { where, matches, parent, sorts: ORDER_SORTS, computed: COMPUTED };
  return listRows(ctx, { table: 'Order', ...listing }, page);
}
