// Clears a person from clients, orders, quotations and groups. No amount or status changes.
import { newPublicToken } from '../../platform/crypto.ts';
import { Prisma } from '../../platform/database/client.ts';
import { erasedContact } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import { idsOf, type Near, type Person } from './find-person.ts';
import { detailsOf, patternOf, strike } from './mentions.ts';

const NO_TRAVELLER = {
  name: null,
  email: null,
  phone: null,
  gender: null,
  nationality: null,
  address: null,
  dateOfBirth: null,
  passportNumber: null,
  passportCountry: null,
  passportExpiresOn: null,
  signatures: [],
  inputFields: [],
  resellerDetails: [],
} satisfies Record<Exclude<Prisma.ParticipantScalarFieldEnum, Kept>, null | []>;

type Kept = 'id' | 'orderId' | 'position' | 'type' | 'ticketSecret' | 'admittedAt' | 'noShowAt';

const NO_CONSENT = {
  marketingConsent: null,
  marketingConsentAt: null,
  marketingConsentSource: null,
};

async function eraseClients({ db }: Context, { clients, contacts }: Person): Promise<void> {
  for (const { id } of clients) {
    const blank = { phone: null, uniqueId: null, address: null, country: null };
    const data = { ...erasedContact(id), ...blank, ...NO_CONSENT };
    await db.client.update({ where: { id }, data });
  }
  await db.clientAlias.deleteMany({ where: { clientId: { in: idsOf(clients) } } });
  await db.segmentMember.deleteMany({ where: { clientId: { in: idsOf(clients) } } });
  await db.clientContact.deleteMany({ where: { id: { in: idsOf(contacts) } } });
}

/** The whole party of their own orders goes: nothing tells which of its names is theirs. */
async function eraseOrders({ db }: Context, { orders, travels }: Person): Promise<void> {
  for (const { id, clientId } of orders) {
    const data = {
      contact: erasedContact(clientId),
      publicToken: newPublicToken(),
      customerReference: null,
      termsAcceptedBy: null,
      externalReferences: [],
      cancelReason: null,
      idempotencyKey: null,
      inputHash: null,
    };
    await db.order.update({ where: { id }, data });
  }
  const where = { orderId: { in: idsOf(orders) } };
  const travelled = { in: idsOf(travels) };
  await db.participant.updateMany({
    where: { OR: [where, { id: travelled }] },
    data: NO_TRAVELLER,
  });
  await db.file.deleteMany({ where: { OR: [where, { participantId: travelled }] } });
  await db.giftCertificate.updateMany({ where, data: { recipientName: null, message: null } });
  await db.paymentAttempt.updateMany({
    where,
    data: { url: null, formData: Prisma.DbNull, error: null },
  });
  await db.payment.updateMany({ where, data: { maskedCard: null } });
  await db.refund.updateMany({ where, data: { reason: null, error: null } });
}

/** What others wrote of them. A provider's reference stays whole, since a refund needs it. */
async function strikeMentions(tx: Context, person: Person, near: Near): Promise<void> {
  const { sql } = Prisma;
  const workspace = sql`"workspaceId" = ${tx.workspace.id}::uuid`;
  const among = (column: string, ids: string[]): Prisma.Sql =>
    sql`${Prisma.raw(`"${column}"`)} = ANY(${ids}::uuid[])`;
  const ofOrders = among('orderId', near.orderIds);
  const ofGroups = sql`"groupId" IN (SELECT id FROM "Group" WHERE ${workspace})`;
  const byHand = (rows: Prisma.Sql): Prisma.Sql => sql`${rows} AND provider IS NULL`;
  const texts: [Prisma.ModelName, columns: string[], nearby: Prisma.Sql, all?: Prisma.Sql][] = [
    ['Order', ['cancelReason', 'customerReference', 'termsAcceptedBy'], among('id', near.orderIds)],
    ['Payment', ['method', 'reference'], byHand(ofOrders), byHand(workspace)],
    ['Refund', ['reason', 'method'], ofOrders],
    ['File', ['filename'], ofOrders],
    ['GiftCertificate', ['recipientName', 'message'], ofOrders],
    ['Quotation', ['request', 'title', 'note'], ofOrders],
    ['Group', ['name'], among('id', near.groupIds)],
    ['GroupMessage', ['subject', 'body'], among('groupId', near.groupIds), ofGroups],
  ];
  for (const [table, columns, nearby, all = workspace] of texts) {
    await tx.db.$executeRaw(strike(table, columns, patternOf(detailsOf(person)), nearby));
    await tx.db.$executeRaw(strike(table, columns, patternOf(person.emails), all));
  }
}

/** The reasons of adjustments: all on their own orders, and elsewhere those that name them. */
async function eraseReasons(tx: Context, person: Person, near: Near): Promise<void> {
  const isTheirs = Prisma.sql`(id = ANY(${idsOf(person.orders)}::uuid[])
    OR id = ANY(${near.orderIds}::uuid[]) AND adjustment->>'reason' ~* ${patternOf(detailsOf(person))}
    OR adjustment->>'reason' ~* ${patternOf(person.emails)})`;
  await tx.db.$executeRaw`
    UPDATE "Order" SET adjustments = (
      SELECT jsonb_agg(
        CASE WHEN ${isTheirs} THEN adjustment - 'idempotencyKey' || '{"reason": null}' ELSE adjustment END
        ORDER BY turn)
      FROM jsonb_array_elements(adjustments) WITH ORDINALITY AS a(adjustment, turn))
    WHERE "workspaceId" = ${tx.workspace.id}::uuid
      AND EXISTS (SELECT FROM jsonb_array_elements(adjustments) adjustment WHERE ${isTheirs})`;
}

/** Their name on others' waivers: as a guardian, or as the one whose place another has taken. */
async function strikeSignatures({ db }: Context, person: Person, near: Near): Promise<void> {
  const pattern = patternOf(detailsOf(person));
  await db.$executeRaw`
    UPDATE "Participant" SET signatures = (
      SELECT jsonb_agg(signature || (
        SELECT jsonb_object_agg(key, regexp_replace(signature->>key, ${pattern}, ${'\\1[erased]'}, 'gi'))
        FROM unnest(ARRAY['signedBy', 'participantName']) key
        WHERE key = 'signedBy' OR signature->>key IS DISTINCT FROM name
      ) ORDER BY turn)
      FROM jsonb_array_elements(signatures) WITH ORDINALITY AS s(signature, turn))
    WHERE "orderId" = ANY(${near.orderIds}::uuid[]) AND signatures <> '[]'`;
}

export async function eraseRecords(tx: Context, person: Person, near: Near): Promise<void> {
  await eraseOrders(tx, person);
  await eraseClients(tx, person);
  for (const { id, clientId } of person.enrollments) {
    const blank = { billingError: null, idempotencyKey: null, inputHash: null };
    await tx.db.enrollment.update({
      where: { id },
      data: { ...blank, contact: erasedContact(clientId) },
    });
  }
  for (const { id } of person.quotations) {
    const blank = { request: null, title: null, note: null };
    await tx.db.quotation.update({
      where: { id },
      data: { ...blank, contact: erasedContact(id), publicToken: newPublicToken() },
    });
  }
  await tx.db.group.updateMany({
    where: { id: { in: idsOf(person.groups) } },
    data: { contactName: null, contactEmail: null, contactPhone: null },
  });
  await strikeMentions(tx, person, near);
  await strikeSignatures(tx, person, near);
  await eraseReasons(tx, person, near);
}
