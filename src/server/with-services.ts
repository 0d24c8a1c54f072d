import { readSettings } from '../platform/config/settings.ts';
import { type Opened, openServices } from './open-services.ts';
import { Teardown } from './teardown.ts';

/** Runs a command against the database, whether or not a server is running on it. */
export async function withServices<T>(command: (opened: Opened) => Promise<T>): Promise<T> {
  const teardown = new Teardown();
  try {
    return await command(
      await openServices(readSettings(process.env, { needsSecrets: false }), teardown),
    );
  } finally {
    await teardown.run();
  }
}
