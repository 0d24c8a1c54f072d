/** Every event, with what it tells of. */
export const EVENTS = {
  ORDER_CREATED_INTERNALLY: 'Staff made an order.',
  ORDER_CREATED_EXTERNALLY: 'A visitor or an API key made an order.',
  ORDER_CONFIRMED: 'An order was confirmed.',
  ORDER_CANCELLED: 'An order was cancelled.',
  CLIENT_CREATED: 'An order came from an address that was new to the workspace.',
  NOTIFICATION_DELIVERED: 'A message reached its recipient.',
  NOTIFICATION_FAILED: 'A message could not be sent, and has been given up.',
  NOTIFICATION_BOUNCED: "A message was refused on its recipient's side.",
  NOTIFICATION_OPENED: 'A mail was opened.',
  AUTOMATION_CHANGED: 'An action, dispatcher or segment was created, changed or deleted.',
  CATALOG_CHANGED: 'Something in the catalogue was created, changed or archived.',
  TRIPS_IMPORTED: 'A file of trips changed the catalogue.',
  CLIENTS_IMPORTED: 'A file of clients created or changed some.',
  WORKSPACE_CREATED: 'The workspace was created.',
  WORKSPACE_UPDATED: "The workspace's settings were changed.",
  API_KEY_CREATED: 'An API key was created.',
  API_KEY_REVOKED: 'An API key was revoked.',
  USER_CREATED: 'A user was created.',
  USER_LOGGED_IN: 'A user logged in.',
} as const;

export type EventName = keyof typeof EVENTS;

export function isBuiltIn(name: string): name is EventName {
  return Object.hasOwn(EVENTS, name);
}

/** ORDER_CONFIRMED, from OrderConfirmed, order.confirmed or "Order Confirmed". */
export function eventNameFrom(spelling: string): string {
  return spelling
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[\s.-]+/g, '_')
    .toUpperCase();
}

/** OrderConfirmed, as webhooks spell it. */
export function pascalCaseOf(name: string): string {
  return name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
}
