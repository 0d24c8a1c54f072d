/** Where the tests' clock starts, so that dates in tests never go out of date. */
export const EPOCH = '2027-01-15T12:00:00Z';

export const ADMIN = { email: 'root@example.com', password: 'tern-basalt-fjord-41' };

export const BASE_ENV = {
  PORT: '0',
  WAYPOST_TOKEN_SECRET: 'q7Lw2ZxV9bNc4RtY6uKj8HgF3dSa1PoM',
  WAYPOST_ADMIN_EMAIL: ADMIN.email,
  WAYPOST_ADMIN_PASSWORD: ADMIN.password,
  WAYPOST_DEMO: 'off',
  WAYPOST_RATE_LIMITS: 'off',
  WAYPOST_LOG_LEVEL: process.env.TEST_LOG ?? 'silent',
};
