import { SignJWT } from 'jose';
import { pickupOf } from '../../domain/catalog/pickups/stops.ts';
import type { Services } from '../../domain/context/context.ts';
import { writePlace } from '../../messaging/templates/meeting-facts.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { TicketFace } from '../documents/ticket-face.ts';

const SAVE_URL = 'https://pay.google.com/gp/v/save/';
const LONGEST_TOKEN = 1800;

/** Names are cut to `room` characters. */
function passOf(issuerId: string, face: TicketFace, room: number): object {
  const { voucher, words, language, holder, code, symbology } = face;
  const { tripName, startsAt, timeZone, sandbox } = voucher.order;
  const cut = (text: string): string =>
    [...text].length > room ? `${[...text].slice(0, room).join('')}…` : text;
  // A link never changes what Google has stored, so whatever differs gets another id.
  const idOf = (...parts: unknown[]): string =>
    `${issuerId}.${sha256(JSON.stringify(parts)).slice(0, 24)}`;
  const pickup = pickupOf(voucher.order);
  const event = {
    issuerName: cut(voucher.issuer.name),
    reviewStatus: 'UNDER_REVIEW',
    eventName: { defaultValue: { language, value: cut(tripName ?? words.ticket) } },
    dateTime: {
      start: (pickup?.at ?? startsAt)?.toLocaleString('sv-SE', { timeZone }).replace(' ', 'T'),
    },
  };
  const ticket = {
    classId: idOf(event),
    state: sandbox ? 'INACTIVE' : 'ACTIVE',
    barcode: { type: symbology === 'code128' ? 'CODE_128' : 'QR_CODE', value: code },
    ticketHolderName: cut(holder),
    ticketNumber: code,
    textModulesData: pickup && [{ header: words.pickup, body: cut(writePlace(pickup)) }],
    linksModuleData: { uris: [{ uri: voucher.url, description: words.voucher }] },
  };
  return {
    eventTicketClasses: [{ id: ticket.classId, ...event }],
    eventTicketObjects: [{ id: idOf(ticket), ...ticket }],
  };
}

/** The link carries the whole pass, so Google is never called. Long names are cut until it fits. */
export async function googlePassUrl(
  { settings, publicUrl, clock }: Services,
  face: TicketFace,
): Promise<string> {
  const { WAYPOST_GOOGLE_WALLET_CREDENTIALS: account, WAYPOST_GOOGLE_WALLET_ISSUER_ID: issuerId } =
    settings;
  if (!account || !issuerId) throw new Error('Google Wallet is not set up.');
  const claims = { typ: 'savetowallet', origins: [new URL(publicUrl).origin] };
  let token = '';
  for (const room of [120, 60, 30, 15]) {
    token = await new SignJWT({ ...claims, payload: passOf(issuerId, face, room) })
      .setProtectedHeader({ alg: 'RS256', typ: 'JWT' })
      .setIssuer(account.email)
      .setAudience('google')
      .setIssuedAt(clock.now())
      .sign(account.key);
    if (token.length <= LONGEST_TOKEN) break;
  }
  return SAVE_URL + token;
}
