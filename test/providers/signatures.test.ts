// The adapters and the stand-ins sign with separate code. Both are held to the same vectors.
import { expect, test } from 'vitest';
import { rapydSignature } from '../../src/adapters/payments/rapyd.ts';
import { straumurSignature } from '../../src/adapters/payments/straumur.ts';
import { teyaHash } from '../../src/adapters/payments/teya.ts';
import { rapydMac } from './stand-ins/rapyd.ts';
import { straumurMac } from './stand-ins/straumur.ts';
import { stripeMac } from './stand-ins/stripe.ts';
import { teyaMac } from './stand-ins/teya.ts';

test("the stand-in for Stripe, whose callbacks Stripe's client verifies: derived", () => {
  expect(stripeMac('whsec_example', 1_700_000_000, '{"id":"evt_1"}')).toBe(
    '2f6f24854ba5c8d505c37e6fc0a06fc74456f1a4042208e7acdd4bd0bdbd599e',
  );
});

test.for([
  [
    'post/v1/checkout',
    '{"amount":100}',
    'ZjlkNjAxYTdjNWE3NzhkMTExMjFhOTE4MjkyZjU0MGY5YzNhMDQ4Njg4NjQ2ZjQ2YWNkMDVhZTEwZjNlYTRkZg==',
  ],
  [
    'https://shop.example/hook',
    '{"id":"wh_1"}',
    'MGJiMmQ2MzUxYTc3MTE5ZDg4NWMyYmM1ZWYzZTdjNDY2ODJiYzI0YjhiMDcwZjUxZDMwOTlmYjBlYzQ4NjQ0Mg==',
  ],
])('Rapyd, %s: derived', ([target, body, signature]) => {
  const [keys, salt, timestamp] = [{ accessKey: 'ak', secretKey: 'sk' }, 'salt1234', '1700000000'];
  expect(rapydSignature(keys, { target, salt, timestamp }, body)).toBe(signature);
  expect(rapydMac(keys, target, salt, timestamp, body)).toBe(signature);
});

test.for([
  [
    'checkhash: published',
    '9123456|https://borgun.is|https://borgun.is/success|TEST00000001|100|ISK',
    '275dcb516773c96a1856550c1b2126f35d501c5dc1b0ba2f73fdf617cecb7461',
  ],
  [
    'orderhash: derived',
    'TEST00000001|100|ISK',
    'd605531aa71c833edb59651652161e7845933d2f7d44d3697bc336e493befd25',
  ],
])('Teya, %s', ([, message, hash]) => {
  expect(teyaHash('1234567890abcdef', message.split('|'))).toBe(hash);
  expect(teyaMac('1234567890abcdef', message)).toBe(hash);
});

test.for([straumurSignature, straumurMac])(
  'Straumur, with a key of odd length: published',
  (sign) => {
    const told = {
      checkoutReference: 'c1a2b3',
      payfacReference: 'PF-1',
      merchantReference: '000000123',
      amount: '12990',
      currency: 'ISK',
      success: 'true',
    };
    expect(sign('abc', told)).toBe('jHfNw+dmCenZrIzf1NI0scyi4yZarGJtbVJmdJBtfIs=');
  },
);
