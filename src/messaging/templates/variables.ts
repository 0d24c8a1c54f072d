// Every name that a template can use. One that does not apply to its subject prints nothing.
import { pascalCaseOf } from '../../domain/events/names.ts';
import { balanceOf } from '../../domain/orders/status.ts';
import { dayIn } from '../../platform/calendar.ts';
import { dataOf } from '../filters/facts.ts';
import type { EmailMessage } from '../message.ts';
import type { Subject } from '../subject.ts';
import { BLOCKS } from './blocks.ts';
import { Amount } from './values.ts';
import { writeDay, writeDeparture, writeMoney } from './words.ts';

type Sender = EmailMessage['from'];
type Variable = (subject: Subject, sender: Sender) => unknown;

function amount({ words, order }: Subject, minor: bigint | null | undefined): Amount | undefined {
  if (!order || minor === null || minor === undefined) return undefined;
  return new Amount(minor, order.currency, writeMoney(words, minor, order.currency));
}

function day(
  { words, workspace }: Subject,
  when: Date | string | null | undefined,
): string | undefined {
  if (!when) return undefined;
  return writeDay(words, when instanceof Date ? dayIn(workspace.timeZone, when) : when);
}

export const VARIABLES: Record<string, Variable> = {
  orderCode: ({ order }) => order?.code,
  orderTotal: (it) => amount(it, it.order?.total),
  orderBalance: (it) => amount(it, it.order && balanceOf(it.order)),
  orderPaid: (it) => amount(it, it.order?.paid),
  orderDeposit: (it) => amount(it, it.order?.depositAmount),
  orderCurrency: ({ order }) => order?.currency,
  orderStatus: ({ order, words }) => order && words[order.status],
  orderDepartureDate: (it) => day(it, it.order?.startingOn),
  orderDeparture: ({ order, words }) =>
    order?.startsAt && writeDeparture(words, order.startsAt, order.timeZone),
  orderEndDate: (it) => day(it, it.order?.endingOn),
  orderBookingDate: (it) => day(it, it.order?.createdAt),
  orderBalanceDueDate: (it) => day(it, it.order?.balanceDueOn),
  orderUrl: ({ orderUrl }) => orderUrl,
  participantCount: ({ order }) => order?.participants.length,
  tripName: ({ order }) => order?.tripName,
  meetingPoint: ({ order }) => order?.meetingPoint,

  clientName: ({ order }) => order && `${order.contact.firstName} ${order.contact.lastName}`,
  clientFirstName: ({ order }) => order?.contact.firstName,
  clientLastName: ({ order }) => order?.contact.lastName,
  clientEmail: ({ order }) => order?.contact.email,
  clientPhone: ({ order }) => order?.contact.phone,

  workspace: ({ workspace }) => workspace.name,
  workspaceEmail: ({ workspace }) => workspace.email,
  senderName: (_, sender) => sender.name,
  senderEmail: (_, sender) => sender.address,

  event: ({ cause }) => pascalCaseOf(cause.name),
  data: ({ cause }) => dataOf(cause),
  participants: ({ order }) => order?.participants.map(({ name, type }) => ({ name, type })),
  bookings: (it) =>
    it.order?.bookings.map(({ productName, variantName, places, seats, total }) => ({
      productName,
      variantName,
      places,
      seats,
      total: amount(it, total),
    })),
};

/** The names inside `#each` over a list. */
export const LIST_SHAPES = {
  participants: ['name', 'type'],
  bookings: ['productName', 'variantName', 'places', 'seats', 'total'],
};

/** All that a template can see. A value is worked out only if the template asks for it. */
export function scopeOf(subject: Subject, sender: Sender): object {
  const scope = Object.create(null);
  for (const [name, read] of Object.entries<Variable>({ ...VARIABLES, ...BLOCKS })) {
    let known: { value: unknown } | undefined;
    const get = (): unknown => {
      known ??= { value: read(subject, sender) };
      return known.value;
    };
    Object.defineProperty(scope, name, { get });
  }
  return scope;
}
