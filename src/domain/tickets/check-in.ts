import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { instant, line, parse, text } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import type { Context } from '../context/context.ts';
import { orderById, participantsOf } from '../orders/find-orders.ts';
import { orderCodeFrom } from '../orders/order-code.ts';
import { waiverStandingOf } from '../orders/waivers.ts';
import { admit, type Outcome, UNKNOWN, type Verdict } from './admit.ts';
import {
  type Guests,
  guestsInput,
  isOrderCode,
  withGuests,
  withGuestsOfCode,
} from './find-guests.ts';
import { scanOnce } from './scan-once.ts';

const anyCode = text(100).overwrite(orderCodeFrom);

export const ticketInput = guestsInput
  .pick({ departureId: true })
  .extend({ code: anyCode.describe("The ticket's code, in any letter case.") })
  .meta({ title: 'CheckInInput' });

export const admissionInput = guestsInput
  .extend({
    code: anyCode
      .optional()
      .describe("Or a ticket's code for its holder, or an order's for its party."),
    wholeParty: z.boolean().optional().describe("With a ticket's code: its holder's whole party."),
    scanId: line(100)
      .optional()
      .describe('Unique in the workspace, such as a UUID. A repeat gets the first answer.'),
    scannedAt: instant.optional().describe('When it was made, if it is sent later. Default: now.'),
  })
  .meta({ title: 'CheckInGuestsInput' });

export interface GuestAdmission {
  participantId: string;
  name: string | null;
  paxType: string | null;
  outcome: Outcome;
  admittedAt: Date | null;
  needsWaiver: boolean;
}

export interface Admission {
  outcome: Outcome;
  isRepeat: boolean;
  order: Order | null;
  guests: GuestAdmission[];
}

/** Names and money are read as they are now, also for a repeat. */
async function admissionOf(
  ctx: Context,
  { outcome, orderId, guests, isRepeat = false }: Verdict & { isRepeat?: boolean },
): Promise<Admission> {
  if (!orderId) return { outcome, isRepeat, order: null, guests: [] };
  const [order, party] = await Promise.all([orderById(ctx, orderId), participantsOf(ctx, orderId)]);
  const participants = byId(party);
  return {
    outcome,
    isRepeat,
    order,
    guests: await Promise.all(
      guests.map(async ({ admittedAt, ...guest }) => {
        const participant = participants.get(guest.participantId);
        const { name = null, type = null } = participant ?? {};
        const waiver = order && participant && (await waiverStandingOf(ctx, order, participant));
        return {
          ...guest,
          name,
          paxType: type,
          admittedAt: admittedAt ? new Date(admittedAt) : null,
          needsWaiver: waiver?.needsWaiver ?? false,
        };
      }),
    ),
  };
}

export async function checkInGuests(
  ctx: Context,
  input: z.input<typeof admissionInput>,
): Promise<Admission> {
  const { scanId, scannedAt, ...named } = parse(admissionInput, input);
  const { departureId, code, wholeParty = false, orderId, participantIds } = named;
  if (code === undefined && !orderId && !participantIds)
    throw invalid('code', 'is required, or else orderId or participantIds.');
  if (code !== undefined && (orderId || participantIds))
    throw invalid(orderId ? 'orderId' : 'participantIds', 'cannot stand beside code.');
  if (wholeParty && participantIds)
    throw invalid('wholeParty', 'cannot stand beside participantIds.');
  await requireDeparture(ctx, departureId, 'departureId');

  const letOn = (tx: Context, found: Guests): Promise<Verdict> =>
    admit(tx, found, { departureId, scannedAt });
  const judge = async (tx: Context): Promise<Verdict> =>
    code === undefined
      ? withGuests(tx, named, letOn)
      : ((await withGuestsOfCode(tx, { code, wholeParty }, letOn)) ?? UNKNOWN);
  const subject = [departureId, code, wholeParty, orderId, participantIds?.toSorted()];
  return admissionOf(ctx, await (scanId ? scanOnce(ctx, scanId, subject, judge) : judge(ctx)));
}

/** One ticket. An order's code is none. */
export async function checkIn(
  ctx: Context,
  input: z.input<typeof ticketInput>,
): Promise<Admission> {
  const { code, departureId } = parse(ticketInput, input);
  await requireDeparture(ctx, departureId, 'departureId');
  const verdict = isOrderCode(code)
    ? undefined
    : await withGuestsOfCode(ctx, { code }, (tx, found) => admit(tx, found, { departureId }));
  return admissionOf(ctx, verdict ?? UNKNOWN);
}
