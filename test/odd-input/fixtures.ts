import { Socket } from 'node:net';
import { readSettings } from '../../src/platform/config/settings.ts';
import { openServices } from '../../src/server/open-services.ts';
import { Teardown } from '../../src/server/teardown.ts';
import { testWithTills } from '../providers/till.ts';
import { expect } from '../support/fixtures.ts';
import { Spoiler } from './spoiler.ts';

/** Refuses, and notes, any connection of this process that would leave loopback. */
function keepToLoopback() {
  const { connect } = Socket.prototype;
  const refused = [];
  Socket.prototype.connect = function (...args) {
    const [first, second] = args.flat();
    const host = typeof first === 'object' ? first.host : second;
    if (host === '127.0.0.1') return connect.apply(this, args);
    refused.push(host);
    throw new Error(`${host} is no stand-in`);
  };
  return () => {
    Socket.prototype.connect = connect;
    expect(refused).toEqual([]);
  };
}

/** The role `api` sends no message, and every payment provider's address is a stand-in's. */
export const test = testWithTills({ WAYPOST_ROLE: 'api' }).extend({
  spoiler: [
    async ({ site }, use) => {
      const teardown = new Teardown();
      teardown.add(keepToLoopback());
      const { services } = await openServices(readSettings(site.env), teardown, site);
      await use(await Spoiler.open(site, services));
      await teardown.run();
    },
    { scope: 'file' },
  ],
});
