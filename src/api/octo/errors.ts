import type { Context as Exchange } from 'hono';
import { ERROR_STATUS, type ErrorDetails, type WaypostError } from '../../platform/errors.ts';

const UNKNOWN_IDS: Record<string, string> = {
  productId: 'INVALID_PRODUCT_ID',
  optionId: 'INVALID_OPTION_ID',
  unitId: 'INVALID_UNIT_ID',
  availabilityId: 'INVALID_AVAILABILITY_ID',
  uuid: 'INVALID_BOOKING_UUID',
  subscriptionId: 'INVALID_SUBSCRIPTION_ID',
};

/** By the status that REST gives the error. */
const ERRORS: Record<number, string> = {
  401: 'UNAUTHORIZED',
  403: 'FORBIDDEN',
  409: 'UNPROCESSABLE_ENTITY',
  422: 'UNPROCESSABLE_ENTITY',
  500: 'INTERNAL_SERVER_ERROR',
  502: 'INTERNAL_SERVER_ERROR',
  503: 'INTERNAL_SERVER_ERROR',
};

/** An order's or an action's input has other names than the standard's. */
const NAMES: [RegExp, string][] = [
  [/^selection\.(pax|items)\S*:/, 'unitItems:'],
  [/^selection\.pickupPlaceId:/, 'pickupPointId:'],
  [/^(selection|webhook)\./, ''],
  [/^extraItems\.productId:/, 'extraItems:'],
  [/^(\S+\.contact)\.name:/, '$1.fullName:'],
  [/^(\S+\.contact)\.email:/, '$1.emailAddress:'],
  [/^(\S+\.contact)\.phone:/, '$1.phoneNumber:'],
];

const renamed = (message: string): string =>
  NAMES.reduce((text, [ours, theirs]) => text.replace(ours, theirs), message);

/** The request is well formed, but its party cannot be booked. A missing detail is a bad request. */
function isUnprocessable({ rule, field }: ErrorDetails): boolean {
  return (
    field === 'selection.pax' ||
    (rule !== undefined && rule !== 'REQUIRED_DETAILS' && rule !== 'ANSWERS')
  );
}

/** The standard gives 400 to whatever is wrong with a request, unknown ids included. */
export function sendError(c: Exchange, { code, message, details }: WaypostError): Response {
  const { field = '', given, retryAfter, question } = details;
  const errorMessage = question
    ? message.replace(field, () => `questionAnswers "${question}"`)
    : renamed(message);
  if (given !== undefined)
    return c.json({ error: UNKNOWN_IDS[field], errorMessage, [field]: given }, 400);
  const status = isUnprocessable(details) ? 422 : ERROR_STATUS[code];
  if (retryAfter) c.header('retry-after', String(retryAfter));
  if (status === 401) c.header('www-authenticate', 'Bearer');
  const isKept = status >= 500 || [401, 403, 429].includes(status);
  return c.json({ error: ERRORS[status] ?? 'BAD_REQUEST', errorMessage }, isKept ? status : 400);
}
