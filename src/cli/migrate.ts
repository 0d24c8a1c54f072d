import { withServices } from '../server/with-services.ts';

export function migrate(): Promise<void> {
  return withServices(async ({ migrated }) => {
    for (const name of migrated) console.log(`Applied ${name}`);
    console.log('The database is up to date.');
  });
}
