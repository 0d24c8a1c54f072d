import { PKPass } from 'passkit-generator';
import { pickupOf } from '../../domain/catalog/pickups/stops.ts';
import type { Fact } from '../../messaging/templates/order-facts.ts';
import type { Attachment } from '../../messaging/transport.ts';
import { applePassKeyOf, type WalletSettings } from '../../platform/config/wallet-settings.ts';
import { contactLine, outingFacts, type TicketFace } from '../documents/ticket-face.ts';
import { passIcon } from './pass-icon.ts';

function fieldsOf(face: TicketFace): object {
  const { voucher, words, holder } = face;
  const { tripName, startsAt, sandbox } = voucher.order;
  const back: Fact[] = [
    ...face.details,
    ...outingFacts(words, voucher),
    { label: words.voucher, value: `${words.mayChange}\n${voucher.url}` },
    { label: words.contact, value: contactLine(face) },
  ];
  // Written out, since Wallet would show a date in the phone's zone.
  const when = (instant: Date | null): string | undefined =>
    instant?.toLocaleString(words.locale, {
      dateStyle: 'medium',
      timeStyle: 'short',
      timeZone: voucher.order.timeZone,
    });
  const pickup = pickupOf(voucher.order);
  return {
    primaryFields: [{ key: 'trip', label: words.trip, value: tripName }],
    secondaryFields: [
      pickup
        ? { key: 'pickupTime', label: words.pickupTime, value: when(pickup.at) }
        : { key: 'departure', label: words.departure, value: when(startsAt) },
      { key: 'guest', label: words.guest, value: holder },
    ],
    auxiliaryFields: [
      ...(pickup ? [{ key: 'pickup', label: words.pickup, value: pickup.name }] : []),
      ...(sandbox ? [{ key: 'test', value: words.testTicket }] : []),
    ],
    backFields: back.map(({ label, value }, index) => ({ key: `back${index}`, label, value })),
  };
}

/** Its serial number is the guest's id, so a pass that is fetched again replaces the older one. */
export function applePass(settings: WalletSettings, face: TicketFace): Attachment {
  const { WAYPOST_APPLE_PASS_CERTIFICATE: own, WAYPOST_APPLE_WWDR_CERTIFICATE: wwdr } = settings;
  if (!own || !wwdr) throw new Error('Apple Wallet is not set up.');
  const { voucher, words, code, participant } = face;
  const { order, issuer } = voucher;
  const content = {
    formatVersion: 1,
    passTypeIdentifier: own.type,
    teamIdentifier: own.team,
    serialNumber: participant.id,
    organizationName: issuer.name,
    logoText: issuer.name,
    description: `${words.ticket}: ${order.tripName}`,
    relevantDate: (pickupOf(order)?.at ?? order.startsAt)?.toISOString(),
    barcodes: [
      {
        format: face.symbology === 'code128' ? 'PKBarcodeFormatCode128' : 'PKBarcodeFormatQR',
        message: code,
        messageEncoding: 'iso-8859-1',
        altText: code,
      },
    ],
    eventTicket: fieldsOf(face),
  };
  const pass = new PKPass(
    { 'pass.json': Buffer.from(JSON.stringify(content)), 'icon.png': passIcon() },
    {
      wwdr: wwdr.toString(),
      signerCert: own.x509.toString(),
      signerKey: applePassKeyOf(settings).export({ type: 'pkcs1', format: 'pem' }),
    },
  );
  const filename = `${order.code}-${participant.position + 1}.pkpass`;
  return { filename, contentType: pass.mimeType, content: pass.getAsBuffer() };
}
