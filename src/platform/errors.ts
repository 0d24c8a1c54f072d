/** Every expected failure, with the HTTP status that REST gives it. Codes are part of the API. */
export const ERROR_STATUS = {
  INVALID_INPUT: 400,
  WORKSPACE_REQUIRED: 400,
  INVALID_CREDENTIALS: 401,
  TOKEN_INVALID: 400,
  PASSWORD_TOO_INSECURE: 400,
  LAST_ADMINISTRATOR: 409,
  NOT_AUTHORIZED: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  ALREADY_EXISTS: 409,
  IN_USE: 409,
  INVALID_STATUS: 409,
  SOLD_OUT: 409,
  NOT_SOLD_OUT: 409,
  SEAT_TAKEN: 409,
  BOOKING_CLOSED: 409,
  BELOW_SOLD: 409,
  PROMO_CODE_USED_UP: 409,
  GIFT_CERTIFICATE_INVALID: 422,
  PROVIDER_UNAVAILABLE: 502,
  TOO_LARGE: 413,
  PROMO_CODE_INVALID: 422,
  NOT_ALLOWED_BY_POLICY: 409,
  PRICE_CHANGED: 409,
  TERMS_CHANGED: 409,
  PARTY_NOT_ALLOWED: 422,
  BELOW_MINIMUM_PRICE: 422,
  PASS_INVALID: 422,
  DEPOSIT_NOT_ALLOWED: 422,
  IDEMPOTENCY_CONFLICT: 422,
  RATE_LIMITED: 429,
  INTERNAL_ERROR: 500,
  UNAVAILABLE: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface ErrorDetails {
  /** The input at fault, such as `selection.pax[0].count`. */
  field?: string;
  /** The same for a guest, in their language. */
  guestMessage?: string;
  /** Seconds after which the request may succeed. */
  retryAfter?: number;
  [detail: string]: unknown;
}

/** A failure that the caller can understand and act on. Its message is safe to show. */
export class WaypostError extends Error {
  override readonly name = 'WaypostError';
  readonly code: ErrorCode;
  readonly details: ErrorDetails;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

/** Why the server cannot start or a command cannot run, worded for whoever runs it. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

export function invalid(field: string, problem: string): WaypostError {
  return new WaypostError('INVALID_INPUT', `${field}: ${problem}`, { field, problem });
}

export function notFound(field: string, what: string): WaypostError {
  return new WaypostError('NOT_FOUND', `${field}: there is no such ${what}.`, { field });
}

export function alreadyExists(field: string, value: string): WaypostError {
  return new WaypostError('ALREADY_EXISTS', `${field}: "${value}" is taken. Choose another.`, {
    field,
  });
}

/** `limit` names which one was passed, and `rule` states it. */
export function tooLarge(limit: string, rule: string): WaypostError {
  return new WaypostError('TOO_LARGE', rule, { limit });
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is WaypostError {
  return error instanceof WaypostError && codes.includes(error.code);
}

/** Name and message only: a driver's error object can hold connections and their passwords. */
export function describeError(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(describeError).join('; ');
  if (!(error instanceof Error)) return String(error);
  const isPlain = error.name === 'Error' || error instanceof WaypostError;
  return isPlain ? error.message : `${error.name}: ${error.message}`;
}
