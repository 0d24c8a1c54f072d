// Callers who repeat a request until it has an answer, and write down what they were told.
import { setTimeout as sleep } from 'node:timers/promises';
import { diceFor } from './dice.ts';
import { DAYS, SEATS } from './shop.ts';

const HOUR = 3_600_000;
const JOURNEYS_A_DAY = 25;
const PASSING = ['UNAVAILABLE', 'PROVIDER_UNAVAILABLE'];
const FULL = ['SOLD_OUT', 'SEAT_TAKEN', 'PROMO_CODE_USED_UP'];

const clientOf = (key) => ({ firstName: 'Anna', lastName: 'Berg', email: `${key}@example.com` });

export class Customers {
  /** Each order as it should stand, by what was acknowledged. Amounts are in cents. */
  orders = [];
  enrollments = [];
  /** Answers that no fault excuses. */
  surprises = [];
  counts = { answered: 0, repeated: 0, refused: 0 };
  #journeys = 0;
  #charters = 0;
  #turn = 0;
  #isOpen = true;

  constructor(rig, shop, stripe, seed) {
    Object.assign(this, { rig, shop, stripe, seed });
  }

  /** `send` gets a server's address. It throws an ApiError, or else has had no answer. */
  async #insist(send) {
    for (;;) {
      const { servers } = this.rig;
      if (servers.length === 0) throw new Error('The run is over.');
      const server = servers[this.#turn++ % 2] ?? servers.find(Boolean);
      try {
        if (server) {
          const answer = await send(server.url);
          this.counts.answered++;
          return answer;
        }
      } catch (error) {
        if (error.httpStatus && !PASSING.includes(error.code)) throw error;
        this.counts.repeated++;
      }
      await sleep(300);
    }
  }

  /** Resolves to nothing where it is refused with one of the codes in `refusals`. */
  #call(name, args, { fields = 'id', refusals = [] } = {}) {
    return this.#insist((url) => this.shop.admin.at(url).call(name, args, fields)).catch(
      (error) => {
        if (!refusals.includes(error.code)) throw Object.assign(error, { operation: name });
        this.counts.refused++;
      },
    );
  }

  async #book(key, trip, wish) {
    const selection = this.shop.selection(trip, wish);
    const input = { selection, client: clientOf(key), idempotencyKey: key };
    const fields = 'id total { amount }';
    const made = await this.#call('createOrder', { input }, { fields, refusals: FULL });
    if (!made) return undefined;
    const order = { id: made.id, key, amount: made.total.amount, told: [] };
    Object.assign(order, { status: 'PENDING', departureId: selection.departureId });
    Object.assign(order, { payments: 0, paid: 0, refunded: 0, invoices: 0 });
    this.orders.push(order);
    return order;
  }

  #notePayment(order) {
    Object.assign(order, { status: 'CONFIRMED', payments: 1, paid: order.amount * 100 });
    order.told.push('ORDER_CONFIRMED');
  }

  #noteCancellation(order) {
    Object.assign(order, { status: 'CANCELLED', paid: 0, refunded: order.paid });
    order.told.push('ORDER_CANCELLED');
  }

  async #payByHand(order) {
    const input = { orderId: order.id, amount: order.amount, idempotencyKey: order.key };
    await this.#call('recordPayment', { input });
    this.#notePayment(order);
  }

  /** The provider calls back until it gets 200, and sometimes again after that. */
  async #payOnline(order, callbacks = 1) {
    const link = await this.#call('createPaymentLink', { orderId: order.id }, { fields: 'url' });
    const { body } = this.stripe.pay(link);
    order.intent = this.stripe.pageOf(link).payment_intent;
    const callBack = async (url) => {
      const request = { method: 'POST', ...this.stripe.sign(body) };
      const response = await fetch(url + this.shop.callbackPath, request);
      const [reply, httpStatus] = [await response.text(), response.status];
      if (!response.ok) throw Object.assign(new Error(reply), JSON.parse(reply), { httpStatus });
    };
    await Promise.all(Array.from({ length: callbacks }, () => this.#insist(callBack)));
    this.#notePayment(order);
  }

  async #travel(key, dice, today) {
    const trip = dice.pick([...this.shop.trips, this.shop.van]);
    const someDay = () => trip.departures[(today + dice.below(2)) % DAYS].id;
    const seats = trip === this.shop.van ? [dice.pick(SEATS)] : undefined;
    const order = await this.#book(key, trip, {
      departureId: someDay(),
      adults: seats ? 1 : 1 + dice.below(3),
      promoCode: dice.chance(15) ? 'FEW' : undefined,
      seats,
    });
    if (!order || dice.chance(10)) return;
    const { id } = order;
    await (dice.chance(60) ? this.#payOnline(order, 1 + dice.below(2)) : this.#payByHand(order));
    if (dice.chance(50)) {
      // A repeat is told that nothing is left to invoice.
      await this.#call(
        'issueInvoice',
        { input: { orderId: id } },
        { refusals: ['INVALID_STATUS'] },
      );
      order.invoices++;
    }
    const departureId = someDay();
    const wantsMove = departureId !== order.departureId && dice.chance(70);
    if (
      wantsMove &&
      (await this.#call('rescheduleOrder', { id, departureId }, { refusals: FULL }))
    ) {
      order.departureId = departureId;
      order.told.push('ORDER_RESCHEDULED');
    }
    if (dice.chance(65)) return;
    await this.#call('cancelOrder', { id });
    await this.#call('refundOrder', { input: { orderId: id, idempotencyKey: key } });
    this.#noteCancellation(order);
  }

  /** An order that is alone on its departure, and paid through the provider. */
  async charter(key) {
    const { charter } = this.shop;
    const departureId = charter.departures[this.#charters++].id;
    const order = await this.#book(key, charter, { departureId });
    await this.#payOnline(order);
    return order;
  }

  async callOff(order) {
    const args = { id: order.departureId, input: { reason: 'Storm' } };
    await this.#call('cancelDeparture', args, { fields: 'waitingListClosed' });
    this.#noteCancellation(order);
  }

  /** To an hourly plan, so long ago that the first renewal falls due in two seconds. */
  async #enroll(key) {
    const enrollment = {
      productId: this.shop.plan.id,
      client: clientOf(key),
      startsAt: new Date(Date.now() - HOUR + 2000).toISOString(),
      idempotencyKey: key,
    };
    this.enrollments.push((await this.#call('createEnrollment', { enrollment })).id);
  }

  async #journey(number) {
    const [key, dice] = [`journey-${number}`, diceFor(this.seed, 'journey', number)];
    if (number % 10 === 3) await this.#enroll(key);
    else if (number % 20 === 6 && this.#charters < DAYS)
      await this.callOff(await this.charter(key));
    else await this.#travel(key, dice, Math.floor(number / JOURNEYS_A_DAY));
  }

  /** Resolves after `close`, once the journeys under way have ended. */
  open(count: number) {
    const keepBusy = async () => {
      while (this.#isOpen) {
        await this.#journey(this.#journeys++).catch(({ operation, code, message }) =>
          this.surprises.push({ operation, code, message }),
        );
        await sleep(250);
      }
    };
    return Promise.all(Array.from({ length: count }, keepBusy));
  }

  close() {
    this.#isOpen = false;
  }
}
