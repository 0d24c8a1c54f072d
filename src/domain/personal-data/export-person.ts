import type { Order, Participant, User } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import { toMajor } from '../../platform/money.ts';
import { wordingOf } from '../catalog/agreements.ts';
import { pickupOf } from '../catalog/pickups/stops.ts';
import { isWalkIn } from '../clients/client-input.ts';
import { may, notAuthorized } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { invoicesOf, numberOf } from '../invoices/invoice.ts';
import { adjustmentsOf } from '../orders/adjustments.ts';
import { answersAndDetailsOf } from '../orders/answers.ts';
import { bookingsOf, participantsOf } from '../orders/find-orders.ts';
import { filesOf } from '../orders/order-files.ts';
import { isSameName, signaturesOf } from '../orders/waivers.ts';
import { paymentsOf, refundsOf } from '../payments/find-payments.ts';
import { findPerson, idsOf, idsOfPerson, type Person } from './find-person.ts';
import { notesAbout } from './notes.ts';

/** The named columns, so that a new secret is never exported unasked. Money is in major units. */
function shown<T extends object>(rows: readonly T[], columns: (keyof T & string)[]): object[] {
  return rows.map((row) => {
    const { currency = '' } = row as { currency?: string };
    const entries = columns.map((name) => {
      const value = row[name];
      return [name, typeof value === 'bigint' ? toMajor(value, currency) : value];
    });
    return Object.fromEntries(entries);
  });
}

async function travellerOf(ctx: Context, participant: Participant): Promise<object> {
  const { id, position, ticketSecret, signatures, resellerDetails, ...details } = participant;
  const signed = signaturesOf(participant).map(async (it) => ({
    ...it,
    text: await wordingOf(ctx, it.version),
  }));
  return {
    ...details,
    inputFields: answersAndDetailsOf(participant),
    waiverSignatures: await Promise.all(signed),
  };
}

/** Without the signatures of someone who had the place before them. */
function asTheirOwn(participant: Participant): Participant {
  const signatures = signaturesOf(participant).filter((it) =>
    isSameName(it.participantName, participant.name),
  );
  return { ...participant, signatures };
}

async function orderOf(ctx: Context, order: Order): Promise<object> {
  const [bookings, participants, payments, refunds, invoices, files] = await Promise.all([
    bookingsOf(ctx, order.id),
    participantsOf(ctx, order.id),
    paymentsOf(ctx, order.id),
    refundsOf(ctx, order.id),
    invoicesOf(ctx, order.id),
    filesOf(ctx, order.id),
  ]);
  const numbered = invoices.map((it) => ({ ...it, number: numberOf(it) }));
  return {
    ...shown([order], ['id', 'code', 'status', 'createdAt', 'tripName', 'startsAt', 'contact'])[0],
    ...shown([order], ['currency', 'total', 'paid', 'customerReference', 'cancelReason'])[0],
    externalReferences: order.externalReferences,
    pickup: pickupOf(order),
    acceptedTerms: order.termsVersion && {
      text: await wordingOf(ctx, order.termsVersion),
      acceptedBy: order.termsAcceptedBy,
      acceptedAt: order.termsAcceptedAt,
    },
    bookings: shown(bookings, ['productName', 'variantName', 'places', 'quantity', 'seats']),
    adjustments: adjustmentsOf(order).map(({ createdAt, amount, reason }) => ({
      createdAt,
      amount: toMajor(amount, order.currency),
      reason,
    })),
    participants: await Promise.all(participants.map((it) => travellerOf(ctx, it))),
    payments: shown(payments, ['paidAt', 'amount', 'method', 'reference', 'maskedCard']),
    refunds: shown(refunds, ['createdAt', 'amount', 'status', 'reason']),
    invoices: shown(numbered, ['number', 'issuedOn', 'buyer', 'total', 'note']),
    files: shown(files, ['id', 'filename', 'contentType', 'size']),
  };
}

async function accountOf({ db }: Context, user: User): Promise<object> {
  const where = { userId: user.id };
  return {
    ...shown([user], ['email', 'firstName', 'lastName', 'roles', 'createdAt', 'verifiedAt'])[0],
    passkeys: shown(await db.passkey.findMany({ where }), ['name', 'createdAt', 'lastUsedAt']),
    accessTokens: shown(await db.accessToken.findMany({ where }), ['name', 'createdAt']),
  };
}

/** Their own entries, and their details in the parties of others who wait. */
function waitingOf({ db, workspace }: Context, { emails }: Person): Promise<object[]> {
  return db.$queryRaw`
    SELECT e."createdAt", status::text, "departureId", participants_shown AS participants,
      CASE WHEN mailbox(email) = ANY(${emails}) THEN contact END AS contact,
      CASE WHEN mailbox(email) = ANY(${emails}) THEN selection END AS selection
    FROM "WaitingEntry" e, LATERAL (
      SELECT jsonb_agg(p) FROM jsonb_array_elements(participants) p
      WHERE ARRAY[mailbox(e.email), mailbox(p->>'email')] && ${emails}::text[]
    ) AS party(participants_shown)
    WHERE "workspaceId" = ${workspace.id}::uuid
      AND (mailbox(email) = ANY(${emails}) OR participants_shown IS NOT NULL)
    ORDER BY id`;
}

/** Mails to them, and texts to their orders' numbers. What staff were told is not theirs. */
function messagesTo({ db, workspace }: Context, { emails, orders }: Person): Promise<object[]> {
  return db.$queryRaw`
    SELECT d."createdAt", channel::text, recipient, d.status::text,
      message->>'subject' AS subject, message->>'text' AS text
    FROM "Delivery" d LEFT JOIN "Order" o ON o.id = d."orderId"
    WHERE d."workspaceId" = ${workspace.id}::uuid AND (mailbox(recipient) = ANY(${emails})
      OR channel = 'SMS' AND o.id = ANY(${idsOf(orders)}::uuid[])
        AND right(regexp_replace(recipient, '[^0-9]', '', 'g'), 7)
          = right(regexp_replace(o.contact->>'phone', '[^0-9]', '', 'g'), 7))
    ORDER BY d.id`;
}

/** All that the workspace holds under an address, as plain JSON. Only staff get internal notes. */
export async function exportPerson(ctx: Context, email: string): Promise<unknown> {
  const { db } = ctx;
  const person = await findPerson(ctx, email);
  const gifts = await db.giftCertificate.findMany({
    where: { orderId: { in: idsOf(person.orders) } },
  });
  const accounts = await Promise.all(person.users.map((user) => accountOf(ctx, user)));
  const data = {
    email: person.email,
    otherEmails: person.emails.slice(1).filter((it) => !isWalkIn({ email: it })),
    workspace: ctx.workspace.name,
    exportedAt: ctx.clock.now(),
    account: accounts[0] ?? null,
    otherAccounts: accounts.slice(1),
    clients: person.clients.map(({ workspaceId, ...details }) => details),
    segments: await db.segment.findMany({
      where: { members: { some: { clientId: { in: idsOf(person.clients) } } } },
      select: { name: true },
    }),
    companyContacts: shown(person.contacts, ['name', 'email']),
    orders: await Promise.all(person.orders.map((order) => orderOf(ctx, order))),
    travels: await Promise.all(person.travels.map((it) => travellerOf(ctx, asTheirOwn(it)))),
    giftCertificates: shown(gifts, ['amount', 'balance', 'currency', 'recipientName', 'message']),
    enrollments: shown(person.enrollments, ['id', 'status', 'contact', 'startsAt', 'endsAt']),
    quotations: shown(person.quotations, ['code', 'status', 'contact', 'request', 'title', 'note']),
    waitingList: await waitingOf(ctx, person),
    groups: shown(person.groups, ['name', 'contactName', 'contactEmail', 'contactPhone']),
    messages: await messagesTo(ctx, person),
    notes: may(ctx, 'managePersonalData') ? await notesAbout(ctx, person) : undefined,
  };
  await emit(ctx, 'PERSONAL_DATA_EXPORTED', idsOfPerson(person));
  return JSON.parse(toJson(data), (key, value: unknown) =>
    key === 'email' && isWalkIn({ email: String(value) }) ? null : value,
  );
}

/** Anyone can register with another's address, so it must have been verified. */
export function exportOwnData(ctx: Context): Promise<unknown> {
  if (!ctx.actor.verifiedEmail) throw notAuthorized();
  return exportPerson(ctx, ctx.actor.verifiedEmail);
}
