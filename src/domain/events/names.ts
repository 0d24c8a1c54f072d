/** Every event, with what it tells of. */
export const EVENTS = {
  ORDER_CREATED_INTERNALLY: 'Staff made an order.',
  ORDER_CREATED_EXTERNALLY: 'A visitor or an API key made an order.',
  ORDER_CONFIRMED: 'An order was confirmed.',
  ORDER_CANCELLED: 'An order was cancelled, by staff or because its hold ran out.',
  ORDER_DRAFTED: 'Staff made a draft.',
  ORDER_PENDING: 'An order holds its places, and waits for its payment.',
  ORDER_REJECTED: 'Staff declined a pending order.',
  ORDER_COMPLETED: 'An order was completed.',
  ORDER_LOCKED: 'An order was locked.',
  ORDER_UNLOCKED: 'An order was unlocked.',
  ORDER_UPDATED:
    "An order's lines, travellers, price, meeting point, details or files were changed.",
  CHANGE_LINK_REQUESTED: "The link to cancel or move an order was asked for on the order's page.",
  ORDER_RESCHEDULED: 'An order was moved to another departure, or its departure to another time.',
  TICKETS_ISSUED: 'The tickets that an order was waiting for were issued.',
  TICKET_CHECKED_IN: 'A ticket was used.',
  TICKET_CHECK_IN_UNDONE: 'A check-in was taken back, so its tickets can be used again.',
  NO_SHOW_MARKED: 'Guests of an order were marked as not having come.',
  NO_SHOW_UNDONE: 'Staff took that mark off them.',
  NOTE_CREATED: 'An internal note was written. Its text is in no event.',
  NOTE_UPDATED: 'An internal note was changed.',
  NOTE_DELETED: 'An internal note was deleted.',
  PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE: 'A payment provider confirmed a payment.',
  PAYMENT_RECORDED: 'A payment was recorded by hand, or made with a gift certificate.',
  PAYMENT_DEPOSIT_REACHED: "An order's payments reached its deposit.",
  PAYMENT_FULLY_PAID: "An order's payments reached its total.",
  PAYMENT_UNDER_WAY: 'A customer has paid in a way that takes days, such as a bank debit.',
  PAYMENT_FAILED: 'A provider reported that a payment did not go through.',
  PAYMENT_MISMATCH: 'A provider reported money that Waypost cannot book as it is told.',
  PAYMENT_REFUND_DUE: 'Money came for an order that could not take it.',
  PAYMENT_REFUNDED: 'A refund succeeded.',
  PAYMENT_REFUND_FAILED: 'A provider refused a refund.',
  PAYMENT_REFUND_IN_DOUBT: 'A refund has had no answer, or has been pending for a day.',
  PAYMENT_REFUNDED_AT_PROVIDER: 'A refund was begun at the provider.',
  PAYMENT_DISPUTED: 'A payer disputes a payment.',
  PAYMENT_DISPUTE_LOST: 'A dispute was lost, and its amount no longer counts as paid.',
  PAYMENT_DISPUTE_WON: 'A dispute was won.',
  PAYMENT_REVERSED: 'A provider took a payment back.',
  INVOICE_CREATED: 'An invoice or a credit note was issued.',
  GIFT_CERTIFICATE_CREATED: 'A gift certificate was paid for, and can be used.',
  GROUP_MESSAGE_CREATED: 'A message to a group was written.',
  GROUP_MESSAGE_UPDATED: 'A message to a group was changed.',
  GROUP_CHANGED: 'A group was created or changed.',
  QUOTATION_REQUESTED: 'A quotation was asked for.',
  QUOTATION_PROCESSING: 'Staff began work on a quotation.',
  QUOTATION_PROPOSED: 'A quotation was given its price.',
  QUOTATION_REJECTED: 'A quotation was turned down.',
  QUOTATION_FULFILLED: 'A quotation was accepted, and became an order.',
  DEPARTURE_CANCELLED: 'Staff called off a departure, and cancelled its orders.',
  DEPARTURE_MOVED: 'Staff called off a departure, and moved its orders to another.',
  DEPARTURE_RESCHEDULED: "Staff changed a departure's time, and its orders' with it.",
  DEPARTURE_RESOURCES_CHANGED:
    'Staff swapped a guide, a vehicle or another resource of a departure.',
  DEPARTURE_LACKS_RESOURCES: 'A booked departure was left without a resource that it needs.',
  WAITING_LIST_JOINED: 'A party joined the waiting list of a departure.',
  WAITING_LIST_OFFERED: 'A party that waited was offered places, as a pending order.',
  WAITING_LIST_RESCHEDULED: 'The departure that a party waits for has a new time.',
  WAITING_LIST_LEFT: 'A party left a waiting list.',
  WAITING_LIST_REMOVED: 'Staff took a party off a waiting list.',
  WAITING_LIST_CLOSED: 'A party waits no more, as its departure has left or was called off.',
  ENROLLMENT_CREATED: 'An enrollment was made.',
  ENROLLMENT_ACTIVATED: 'An enrollment became active, for the first time or after a pause.',
  ENROLLMENT_PAUSED: 'An enrollment was paused, by hand or because an order is overdue.',
  ENROLLMENT_TERMINATED: 'An enrollment ended.',
  ENROLLMENT_UPDATED: "An enrollment's plan or ending was changed.",
  ENROLLMENT_PERIOD_STARTED: "An enrollment's period, or its trial, began.",
  ENROLLMENT_PERIOD_BILLED: 'The order for a period was made.',
  ENROLLMENT_USAGE_REPORTED: 'Usage was reported on a metered enrollment.',
  ENROLLMENT_BILLING_FAILED: 'A renewal failed, and will be tried again.',
  SUPPLIER_REPORT_DUE: "A supplier's report fell due, or was asked for.",
  CLIENT_CREATED: 'A client was created, by staff or by a first order.',
  CLIENT_UPDATED: 'A client was changed.',
  CLIENT_MERGED: 'A client took over all that a duplicate had.',
  CLIENT_CONSENT_CHANGED: 'A client agreed to marketing, or withdrew.',
  NOTIFICATION_DELIVERED: 'A message reached its recipient.',
  NOTIFICATION_FAILED: 'A message could not be sent, and has been given up.',
  NOTIFICATION_BOUNCED: "A message was refused on its recipient's side.",
  NOTIFICATION_OPENED: 'A mail was opened.',
  DISPATCHER_PAUSED: 'A fault of its account has paused a dispatcher, which holds its messages.',
  DISPATCHER_RESUMED: 'A dispatcher sends again, and holds no more messages.',
  AUTOMATION_CHANGED: 'An action, dispatcher or segment was created, changed or deleted.',
  CATALOG_CHANGED: 'Something in the catalogue was created, changed or archived.',
  PERSONAL_DATA_EXPORTED: "One person's data was exported.",
  PERSONAL_DATA_ERASED: "One person's data was erased.",
  TRIPS_IMPORTED: 'A file of trips changed the catalogue.',
  CLIENTS_IMPORTED: 'A file of clients created or changed some.',
  DATA_EXPORTED:
    'Trips, clients, a passenger list, a manifest, a statement or the journal were exported.',
  ACCESS_DENIED: 'A request was refused, for want of a permission or for a bad key or token.',
  WORKSPACE_CREATED: 'The workspace was created.',
  WORKSPACE_UPDATED: "The workspace's settings were changed.",
  API_KEY_CREATED: 'An API key was created.',
  API_KEY_UPDATED: "An API key's name or limit was changed.",
  API_KEY_REVOKED: 'An API key was revoked.',
  USER_CREATED: 'A user was created.',
  USER_UPDATED: "A user's name was changed, or their address verified.",
  USER_REMOVED: 'A user was removed.',
  USER_ROLES_CHANGED: "A user's roles were changed.",
  USER_LOGGED_IN: 'A user logged in.',
  USER_LOGIN_FAILED: 'A login was refused.',
  USER_LOGGED_OUT: 'A user logged out.',
  USER_PASSWORD_CHANGED: 'A user changed their password, knowing the old one.',
  USER_PASSWORD_RESET: 'A user set their password through a link.',
  USER_PASSKEY_ADDED: 'A user added a passkey.',
  USER_PASSKEY_REMOVED: 'A user removed a passkey.',
  USER_ACCOUNT_ACTION:
    'A user is to be invited, asked to verify their address, or told of a new or guessed password.',
  FORGOT_PASSWORD_STARTED: 'A link for a new password was asked for.',
  FORGOT_PASSWORD_UNMATCHED: 'The same, for an address that has no account.',
  ACCESS_TOKEN_CREATED: 'An access token was created.',
  ACCESS_TOKEN_REVOKED: 'An access token was revoked.',
  ROLE_CHANGED: "One of the workspace's own roles was created, changed or deleted.",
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
