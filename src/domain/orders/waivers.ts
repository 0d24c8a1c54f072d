// A signature is for one name on one trip. So whoever is renamed, or moved to another trip, has not
// signed, by whichever way that came about, and what was signed before stays on record.

import { z } from 'zod';
import type { Order, Participant } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { blankable, id, parse, personal } from '../../platform/input.ts';
import type { Agreement } from '../catalog/agreements.ts';
import { agreementOn, agreementVersion, demandPresentVersion } from '../catalog/agreements.ts';
import { AGE_OF_MAJORITY, isChild } from '../catalog/pax-types.ts';
import { paxTypesOf, tripById } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { bookingDayOf } from '../pricing/basket.ts';
import type { OrderStanding } from './accept-terms.ts';
import { demandTripAhead, tripAheadOf } from './accept-terms.ts';
import { withOrder } from './locks.ts';
import { ageOn } from './participants.ts';
import { requireParticipant } from './update-participant.ts';

export type Signature = {
  tripId: string;
  /** Of the text that was signed. */
  version: string;
  /** The traveller's name at the time. */
  participantName: string;
  signedBy: string;
  byGuardian: boolean;
  signedAt: string;
};

export const waiverSigning = z
  .object({
    participantId: id.describe('The traveller.'),
    version: agreementVersion.describe('That of the `waiverToSign` that was shown.'),
    signedBy: personal().describe(
      "The name that was typed: their own or, for a child, a guardian's.",
    ),
    participantName: blankable(personal()).describe(
      'For a traveller who has no name yet. Default for an adult: `signedBy`.',
    ),
  })
  .meta({ title: 'SignWaiverInput' });

export function signaturesOf({ signatures }: Pick<Participant, 'signatures'>): Signature[] {
  return signatures as Signature[];
}

export function isSameName(a: string, b: string | null): boolean {
  const plain = (name: string): string => name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ');
  return b !== null && plain(a) === plain(b);
}

export interface WaiverStanding {
  needsGuardian: boolean;
  /** The one that counts. */
  signature?: Signature;
  /** Their trip has a waiver, and they have not signed it. */
  needsWaiver: boolean;
}

export async function waiverStandingOf(
  ctx: Context,
  { tripId }: Pick<Order, 'tripId'>,
  participant: Participant,
): Promise<WaiverStanding> {
  const trip = tripId ? await tripById(ctx, tripId) : null;
  const { type, dateOfBirth, name } = participant;
  const signatures = signaturesOf(participant);
  if (!trip?.waiver && signatures.length === 0) return { needsGuardian: false, needsWaiver: false };

  const paxType = (await paxTypesOf(ctx)).find(({ code }) => code === type);
  const isMinor = dateOfBirth !== null && ageOn(bookingDayOf(ctx), dateOfBirth) < AGE_OF_MAJORITY;
  const needsGuardian = isMinor || (paxType !== undefined && isChild(paxType));
  const signature = signatures.findLast(
    (it) =>
      it.tripId === tripId &&
      isSameName(it.participantName, name) &&
      (it.byGuardian || !needsGuardian),
  );
  return { needsGuardian, signature, needsWaiver: Boolean(trip?.waiver) && !signature };
}

/** Null where the trip has none, and once the order has ended or is void. */
export async function waiverToSign(ctx: Context, order: OrderStanding): Promise<Agreement | null> {
  const trip = await tripAheadOf(ctx, order);
  return trip && agreementOn(ctx, trip, 'waiver');
}

/** The first signature that counts stands, so it is safe to repeat. */
export async function signWaiver(
  ctx: Context,
  input: z.input<typeof waiverSigning>,
): Promise<Participant> {
  const { participantId, version, signedBy, participantName: given } = parse(waiverSigning, input);
  const { orderId } = await requireParticipant(ctx, participantId, 'participantId');

  return withOrder(ctx, orderId, async (tx, order) => {
    const participant = await requireParticipant(tx, participantId, 'participantId');
    const { signature, needsGuardian: byGuardian } = await waiverStandingOf(tx, order, participant);
    if (signature) return participant;
    const trip = await demandTripAhead(tx, order, 'participantId');
    demandPresentVersion(tx, trip, { kind: 'waiver', version, field: 'version' });

    const name = participant.name ?? given ?? (byGuardian ? undefined : signedBy);
    if (!name) throw invalid('participantName', 'is required of a child who has no name yet.');
    if (given && !isSameName(given, name))
      throw invalid('participantName', "is not this traveller's name.");
    if (byGuardian && isSameName(signedBy, name))
      throw invalid('signedBy', "must be a guardian's name, and not the child's.");

    const signedAt = tx.clock.now().toISOString();
    const added = {
      tripId: trip.id,
      version,
      participantName: name,
      signedBy,
      byGuardian,
      signedAt,
    };
    await emit(tx, 'ORDER_UPDATED', { orderId, change: 'waiver.signed', participantId, version });
    const data = { name, signatures: [...signaturesOf(participant), added] };
    return tx.db.participant.update({ where: { id: participantId }, data });
  });
}
