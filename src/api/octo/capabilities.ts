// What a request may ask for beyond the core.
import { invalid } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';

export const CAPABILITIES = [
  'pricing',
  'content',
  'extras',
  'notifications',
  'pickups',
  'questions',
] as const;

export type Capability = (typeof CAPABILITIES)[number];

/** Those that a request has asked for. */
export type Asked = Partial<Record<Capability, boolean>>;

export const idOf = (capability: Capability): string => `octo/${capability}`;

export function capabilitiesIn(header = ''): Capability[] {
  const ids = header.split(',').map((it) => it.trim());
  return CAPABILITIES.filter((it) => ids.includes(idOf(it)));
}

/** Fields of other capabilities. To ignore one would sell something else than was asked for. */
const UNSUPPORTED = {
  dropoffs: ['dropoffRequested', 'dropoffPointId', 'dropoffLocationId', 'dropoffNotes'],
  offers: ['offerCode'],
  adjustments: ['adjustments'],
  packages: ['packageBookings'],
  rentals: ['rentalDurationId'],
  cardPayments: ['cardPayment'],
  gifts: ['giftPayment'],
};

const saysSomething = (value: unknown): boolean =>
  typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : Boolean(value);

function refuseIn(record: unknown, at: string): void {
  if (!isRecord(record)) return;
  for (const [capability, fields] of Object.entries(UNSUPPORTED)) {
    const field = fields.find((it) => saysSomething(record[it]));
    if (field) throw invalid(at + field, `needs octo/${capability}, which is not supported.`);
  }
}

export function refuseUnsupported(input: unknown): void {
  refuseIn(input, '');
  if (isRecord(input) && input.pickupLocationId)
    throw invalid('pickupLocationId', 'is not supported. Send pickupPointId.');
  const items = isRecord(input) && Array.isArray(input.unitItems) ? input.unitItems : [];
  for (const [at, item] of items.entries()) refuseIn(item, `unitItems[${at}].`);
}
