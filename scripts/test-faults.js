// Runs test/faults/run.test.ts at full length. `npm test` runs the same file, briefly.
import { build, install, run } from './set-up.js';

install();
const { Command, InvalidArgumentError } = await import('commander');

const upTo = (max) => (text) => {
  if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number up to ${max}.`);
};

const plan = new Command('npm run test:faults --')
  .option('--seed <number>', 'decides the journeys and the order of faults', upTo(2 ** 31), 1)
  .option('--kills <count>', 'how often a server gets SIGKILL', upTo(500), 50)
  .option('--restarts <count>', 'how often Postgres is restarted', upTo(100), 10)
  .option('--cuts <count>', 'how often connections to it are cut or fall silent', upTo(100), 12)
  .parse()
  .opts();

build();
run('node_modules/vitest/vitest.mjs', ['run', 'test/faults/run.test.ts'], {
  NODE_ENV: 'test',
  FAULT_PLAN: JSON.stringify(plan),
});
