import { availableParallelism, cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { core } from './core.js';
import { drain, latency } from './drain.js';
import { growth } from './growth.js';
import { imports } from './imports.js';
import { checkPeer, runPeer } from './peer.js';
import { ratiosOf, TARGETS, verdictsOn } from './ratios.js';
import { renewals } from './renewals.js';
import { resources } from './resources.js';
import { withPostgres } from './rig.js';
import { openShop } from './shop.js';
import { steady } from './steady.js';

/** Each gets a copy of the shop, and returns its figures by name. One that is `once` is long. */
const MEASURES = [
  {
    run: core,
    gives: ['checkout', 'detail', 'list', 'floor', 'hot', 'drain', 'startup', 'memory'],
  },
  { run: drain, gives: ['drain'] },
  { run: latency, gives: ['latency'] },
  { run: resources, gives: ['resources'], once: true },
  { run: growth, gives: ['growth', 'search', 'schedule'], once: true },
  { run: imports, gives: ['import'], once: true },
  { run: steady, gives: ['steady'], once: true },
  { run: renewals, gives: ['renewals'], once: true },
];
const NAMES = [...new Set(MEASURES.flatMap(({ gives }) => gives))];

const countUpTo = (max) => (text) => {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be from 1 to ${max}.`);
};

function names(text) {
  if (text === 'all') return NAMES;
  if (text.split(',').every((name) => NAMES.includes(name))) return text.split(',');
  throw new InvalidArgumentError(`It must be all, or some of ${NAMES}.`);
}

const { json, peer, runs, seconds, only } = new Command('npm run bench --')
  .option('--peer <folder>', "also run the peer's benchmark in this folder", (it) =>
    checkPeer(resolve(process.env.INIT_CWD ?? '', it)),
  )
  .option('--json', 'print the figures as JSON')
  .option('--runs <count>', 'how many to take the median of', countUpTo(9), 3)
  .option('--seconds <count>', 'how long each load lasts', countUpTo(60), 8)
  .option('--only <names>', `all, or some of ${NAMES}`, names, Object.keys(TARGETS))
  .parse()
  .opts();

const wants = (...some) => some.some((name) => only.includes(name));

const report = await withPostgres(async ({ url, sql, withDatabase }) => {
  const [postgres] = await sql(`SELECT current_setting('server_version') AS version,
    current_setting('fsync') AS fsync, current_setting('synchronous_commit') AS "synchronousCommit"`);
  console.error('Filling the shop');
  const shop = await withDatabase({ name: 'shop' }, openShop);
  const figures = Array.from({ length: runs }, () => ({}));
  async function measure(into, chosen) {
    for (const { run } of chosen.filter(({ gives }) => wants(...gives))) {
      console.error(`Measuring ${run.name}`);
      const use = (site) => run({ site, shop, seconds, runs, wants, withDatabase });
      Object.assign(into, await withDatabase({ template: 'shop' }, use));
    }
  }
  for (const run of figures) {
    if (peer) run.peer = await runPeer(peer, url, seconds);
    await measure(
      run,
      MEASURES.filter(({ once }) => !once),
    );
  }
  const long = {};
  await measure(
    long,
    MEASURES.filter(({ once }) => once),
  );
  const machine = {
    cpu: cpus()[0].model,
    cores: availableParallelism(),
    gigabytes: Math.round(totalmem() / 2 ** 30),
    node: process.version,
    postgres,
  };
  return { machine, seconds, runs: figures, ...long, ratios: ratiosOf([...figures, long]) };
});

if (json) console.log(JSON.stringify(report, null, 2));
else {
  const { ratios, ...figures } = report;
  console.dir(figures, { depth: null, breakLength: 120 });
  console.table(verdictsOn(ratios));
}
