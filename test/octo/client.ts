import * as octo from '@octocloud/types';
import { expect } from 'vitest';
import {
  capability,
  subscription,
  unknownSubscription,
  withoutAdded,
  withoutExtras,
} from './schemas.ts';

const ANSWERS = [
  [/^GET \/capabilities/, capability.array()],
  [/^GET \/supplier/, octo.zSupplier],
  [/^GET \/products\/./, octo.zProduct],
  [/^GET \/products/, octo.zProduct.array()],
  [/^POST \/availability\/calendar/, octo.zAvailabilityCalendar.array()],
  [/^POST \/availability/, octo.zAvailability.array()],
  [/^GET \/bookings\/?\?/, octo.zBooking.array()],
  [/ \/bookings/, octo.zBooking],
  [/^GET \/notifications\/subscriptions$/, subscription.array()],
  [/ \/notifications/, subscription],
];

const ERRORS = {
  INVALID_PRODUCT_ID: octo.zErrorInvalidProductId,
  INVALID_OPTION_ID: octo.zErrorInvalidOptionId,
  INVALID_UNIT_ID: octo.zErrorInvalidUnitId,
  INVALID_AVAILABILITY_ID: octo.zErrorInvalidAvailabilityId,
  INVALID_BOOKING_UUID: octo.zErrorInvalidBookingUuid,
  INVALID_SUBSCRIPTION_ID: unknownSubscription,
};

export const GUEST = {
  firstName: 'Gudrun',
  lastName: 'Vestdal',
  emailAddress: 'gudrun@example.com',
};

export const optionOf = (trip) => ({
  productId: trip.id,
  optionId: trip.products[0].variants[0].id,
});
export const items = (...unitIds) => unitIds.map((unitId) => ({ unitId }));

/** One reseller. Every answer must fit the standard's own schema, with no field besides. */
export class Octo {
  constructor({ url, key }, capabilities = 'octo/pricing') {
    this.url = `${url}/octo`;
    this.headers = { authorization: `Bearer ${key}`, 'octo-capabilities': capabilities };
  }

  /** An error is thrown, with its `status`, its `code` and its fields. */
  async send(method, path, json?) {
    const response = await fetch(this.url + path, {
      method,
      headers: { ...this.headers, 'content-type': 'application/json' },
      body: typeof json === 'object' ? JSON.stringify(json) : json,
    });
    const { status } = response;
    const body = await response.json();
    const schema =
      status === 200
        ? ANSWERS.find(([route]) => route.test(`${method} ${path}`))[1]
        : (ERRORS[body.error] ?? octo.zBaseError);
    const asked = this.headers['octo-capabilities'];
    const core = withoutAdded(asked.includes('octo/extras') ? withoutExtras(body) : body, asked);
    expect(schema.parse(core)).toEqual(core);
    if (status === 200) return body;
    throw Object.assign(new Error(body.errorMessage), body, { status, code: body.error });
  }

  get(path) {
    return this.send('GET', path);
  }

  post(path, json?) {
    return this.send('POST', path, json);
  }

  /** By default: one adult, on the trip's first departure and option. */
  hold(trip, more = {}) {
    const availabilityId = trip.departures[0].id;
    return this.post('/bookings', {
      ...optionOf(trip),
      availabilityId,
      unitItems: items('ADULT'),
      ...more,
    });
  }

  confirm({ uuid }, more = {}) {
    return this.post(`/bookings/${uuid}/confirm`, { contact: GUEST, ...more });
  }

  update({ uuid }, changes) {
    return this.send('PATCH', `/bookings/${uuid}`, changes);
  }

  read({ uuid }) {
    return this.get(`/bookings/${uuid}`);
  }
}
