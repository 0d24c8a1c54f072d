/** A page on another origin can read an answer's header only where it is named here. */
export const EXPOSED_HEADERS = ['Retry-After', 'X-Request-Id'];
