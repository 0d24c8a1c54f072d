// A partner's input has other names than an order's.
import { WaypostError } from '../../platform/errors.ts';

function partnerNameOf(field: string): string {
  return field
    .replace(/^selection\./, '')
    .replace(/^participants/, 'guests')
    .replace(/^items\[([1-9]\d*)\]/, (_, item) => `extraVariantIds[${item - 1}]`)
    .replace(/^items(\[0\])?/, 'variantId')
    .replace(/^departureId/, 'inventoryId');
}

/** For `catch`: the same error, about the field that the partner sent. */
export function renamed(error: unknown): never {
  if (!(error instanceof WaypostError && error.details.field)) throw error;
  const { code, message, details } = error;
  const field = partnerNameOf(error.details.field);
  throw new WaypostError(code, message.replace(`${details.field}:`, `${field}:`), {
    ...details,
    field,
  });
}
