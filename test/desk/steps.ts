export const WALK_IN = { firstName: 'Jón', lastName: 'Pier' };
export const CASH = { method: 'Cash' };

const SOLD = `id code status publicUrl voucherUrl total { amount } paid { amount } balance { amount }
  contact { email hasEmail } client { id hasEmail } paymentLink { url }`;

export const deskInput = (shop, trip, more) => ({ selection: shop.selection(trip), ...more });

/** One adult on the trip's first departure. `more` names the buyer. */
export function sellAtDesk(shop, trip, more, as = shop.admin) {
  return as.call('createOrder', { input: deskInput(shop, trip, more) }, SOLD);
}
