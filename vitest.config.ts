import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    maxWorkers: 2,
    // Files share nothing but loaded modules, and loading them is most of a small file's time.
    isolate: false,
    // Limits for a hang, not measures of speed.
    testTimeout: 90_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000, interval: 25 } },
  },
  // The copy of graphql that Yoga and Pothos load, since types from two copies do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
});
