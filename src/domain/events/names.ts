/** Every event, with what it tells of. */
export const EVENTS = {
  ORDER_CREATED_INTERNALLY: 'Staff made an order.',
  ORDER_CREATED_EXTERNALLY: 'A visitor or an API key made an order.',
  ORDER_CONFIRMED: 'An order was confirmed.',
  ORDER_CANCELLED: 'An order was cancelled.',
  CLIENT_CREATED: 'An order came from an address that was new to the workspace.',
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
