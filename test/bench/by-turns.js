import { median, rateOf, round } from './load.js';

/**
 * Compares one load on two shops, each with a `site`, a `server` and its `loads`. Many short loads,
 * each shop going first in turn, so that a machine's drift favours neither. The `ratio` is the
 * second shop's median rate over the first's.
 */
export async function byTurns(shops, load, { runs, seconds }) {
  const names = Object.keys(shops);
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let run = 0; run < 3 * runs; run++) {
    for (const name of run % 2 ? names.toReversed() : names) {
      const { site, server, loads } = shops[name];
      const timing = { seconds: seconds / 4, warmUp: seconds / (run === 0 ? 2 : 32) };
      rates[name].push(await rateOf({ site, server, ...timing }, loads[load]));
    }
  }
  const [first, second] = Object.values(rates).map((all) => {
    const middle = median(all.map(({ perSecond }) => perSecond));
    return all.find(({ perSecond }) => perSecond === middle);
  });
  const ratio = round(second.perSecond / first.perSecond, 3);
  return { [names[0]]: first, [names[1]]: second, ratio };
}
