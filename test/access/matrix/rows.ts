import { ADMIN } from '../../support/constants.ts';
import { DAY } from './day.ts';
import { MUTATIONS } from './mutations.ts';
import { PARTNERS } from './partners.ts';
import { QUERIES } from './queries.ts';
import { ROUTES } from './routes.ts';

/** In an order in which a world's owner can make every call. */
export const ROWS = Object.entries({
  ...QUERIES,
  ...ROUTES,
  ...DAY,
  ...PARTNERS,
  ...MUTATIONS,
}).map(([name, [expected, args = () => ({}), options]]) => ({
  name,
  expected,
  argsIn: (world) => [args(world)].flat(),
  options: { by: 'admin', gets: 'ok', ...options },
}));

async function loggedIn(caller) {
  if (!caller.email) return caller;
  const token = await caller.login({ email: caller.email, password: ADMIN.password });
  return caller.with({ authorization: `Bearer ${token}` });
}

export async function callerFor({ name, options }, world, by = options.by) {
  const keyed = /^\w+ \/(v1|octo|messages)\//.test(name) && by === 'admin' && world.shop?.admin;
  return keyed || (options.session ? loggedIn(world[by]) : world[by]);
}
