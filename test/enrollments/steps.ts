import { randomUUID } from 'node:crypto';

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const ENROLLMENT = `id status pauseReason isValidForActivation endsAt contact { email }
  periods { start end isTrial usage
    order { id code status total { amount } contact { email } paymentLink { url } } }`;

export const someone = () => ({
  firstName: 'Anna',
  lastName: 'Berg',
  email: `${randomUUID()}@example.com`,
});

/** By default: monthly, at 10.00. */
export function plan(shop, terms = {}, more = {}) {
  const product = {
    type: 'PLAN_PRODUCT',
    name: 'Club',
    plan: { billingInterval: 'MONTH', price: '10', ...terms },
    ...more,
  };
  return shop.admin.call('createProduct', { product });
}

/** By staff, unless `as` is given. */
export function enroll(shop, product, { as = shop.admin, ...more } = {}) {
  const enrollment = { productId: product.id, client: someone(), ...more };
  return as.call('createEnrollment', { enrollment }, ENROLLMENT);
}

/** Calls a root field that takes an enrollment's id. */
export const step = (as, name: string, { id }, more = {}) =>
  as.call(name, { enrollmentId: id, ...more }, ENROLLMENT);

export const read = (shop, enrollment) => step(shop.admin, 'enrollment', enrollment);

export const totalsOf = ({ periods }) => periods.map(({ order }) => order?.total.amount ?? null);

export const startsOf = ({ periods }) => periods.map(({ start }) => start.slice(0, 16));

/** The clock starts anew for each test, so an earlier test's enrollments would run beside its own. */
export const forgetEnrollments = ({ site }) =>
  site.sql('UPDATE "Enrollment" SET "reviewAt" = NULL');
