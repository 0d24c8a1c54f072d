import fc from 'fast-check';
import { allocate, sum, toMajor, toMinor } from '../../src/platform/money.ts';
import { expect, test } from '../support/fixtures.ts';

const SEED = 20270710;
const DECIMALS = { ISK: 0, EUR: 2, KWD: 3 };

const units = ({ amount }) => BigInt(amount.replace('.', ''));
const major = (minor, currency) => (minor / 10 ** DECIMALS[currency]).toFixed(DECIMALS[currency]);

const product = fc.record({
  adult: fc.nat(5_000_000),
  child: fc.nat(5_000_000),
  fee: fc.nat(999),
  tax: fc.constantFrom(undefined, 'included', 'added'),
});

const sale = fc.record({
  products: fc.array(product, { minLength: 1, maxLength: 4 }),
  adults: fc.integer({ min: 1, max: 6 }),
  children: fc.nat(4),
  infants: fc.nat(2),
  promo: fc.constantFrom(undefined, 'PERCENT', 'AMOUNT'),
});

const LINE = 'subtotal { amount } discount { amount } tax { amount } total { amount } taxIncluded';

test.for(Object.keys(DECIMALS))(
  'in %s, lines add up to the total, and a quote equals its order',
  async (currency, { site }) => {
    const shop = await site.shop({ currency, depositPercent: '33.3333' });
    const taxes = {
      included: await shop.create('TaxRate', { name: 'VAT', percent: '19' }),
      added: await shop.create('TaxRate', { name: 'Sales tax', percent: '8.875', included: false }),
    };
    await shop.create('PromoCode', { code: 'PERCENT', percentOff: '12.5' });
    await shop.create('PromoCode', { code: 'AMOUNT', amountOff: major(1_000_003, currency) });

    async function check({ products, promo, ...party }) {
      const trip = await shop.trip({
        products: products.map(({ adult, child, fee, tax }) => ({
          name: 'Product',
          taxRateId: taxes[tax]?.id,
          rates: [
            { paxType: 'ADULT', price: major(adult, currency) },
            { paxType: 'CHILD', price: major(child, currency) },
            { basis: 'PER_BOOKING', price: major(fee, currency) },
          ],
        })),
      });
      const wish = {
        ...party,
        promoCode: promo,
        items: trip.products.map(({ id }) => ({ productId: id })),
      };
      const sums = 'discount { amount } tax { amount }';
      const { deposit, ...quote } = await shop.quote(
        trip,
        wish,
        `total: totalPrice { amount } ${sums} lines: lineItems { ${LINE} }
       deposit { amount { amount } balanceDue { amount } }`,
      );
      const fields = `total { amount } ${sums} lines: bookings { ${LINE} }`;
      expect(await shop.book(trip, wish, { fields })).toEqual(quote);

      for (const part of ['total', 'discount', 'tax']) {
        expect(sum(quote.lines.map((line) => units(line[part])))).toBe(units(quote[part]));
      }
      for (const [index, line] of quote.lines.entries()) {
        const { adult, child, fee } = products[index];
        const net = units(line.subtotal) - units(line.discount);
        expect(units(line.subtotal)).toBe(
          BigInt(adult * party.adults + child * party.children + fee),
        );
        expect(net).toBeGreaterThanOrEqual(0n);
        expect(units(line.total)).toBe(line.taxIncluded ? net : net + units(line.tax));
      }
      if (deposit.amount)
        expect(units(deposit.amount) + units(deposit.balanceDue)).toBe(units(quote.total));
    }

    await fc.assert(fc.asyncProperty(sale, check), { seed: SEED, numRuns: 20 });
  },
);

test('shares add up to their total, and each is within one unit of its exact part', () => {
  const amount = fc.bigInt(0n, 10n ** 15n);
  const weights = fc.array(fc.bigInt(1n, 10n ** 15n), { minLength: 1 });
  const property = fc.property(amount, weights, (total, parts) => {
    const shares = allocate(total, parts);
    expect(sum(shares)).toBe(total);
    for (const [index, share] of shares.entries()) {
      expect([0n, 1n]).toContain(share - (total * parts[index]) / sum(parts));
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

test('an amount survives being written and read', () => {
  const currencies = fc.constantFrom(...Object.keys(DECIMALS));
  const property = fc.property(fc.bigInt(0n, 10n ** 15n - 1n), currencies, (minor, currency) => {
    expect(toMinor(toMajor(minor, currency), currency, 'amount')).toBe(minor);
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});
