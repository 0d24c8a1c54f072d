// What an order should come to, in plain numbers and with none of the product's code. Amounts
// are whole krónur.

export const FARES = { ADULT: 9990, CHILD: 4995, INFANT: 0 };
export const KAYAK = 3333;
export const CAPACITY = 5;

const takesPlace = (type: string) => type !== 'INFANT';

export class OrderModel {
  status = 'PENDING';
  hasExpired = false;
  canExpire = true;
  paid = 0;
  refunded = 0;
  /** Each has a `type`, and the number of `kayaks` booked for them. */
  people;
  percentOff: number;
  deposit: number | null;

  constructor(types: string[], percentOff: number, byDeposit: boolean) {
    this.people = types.map((type) => ({ type, kayaks: 0 }));
    this.percentOff = percentOff;
    this.deposit = byDeposit ? Math.round((this.total * 30) / 100) : null;
  }

  get total() {
    const full = this.people.reduce((sum, it) => sum + FARES[it.type] + it.kayaks * KAYAK, 0);
    return full - Math.round((full * this.percentOff) / 100);
  }

  get isOpen() {
    return this.status !== 'CANCELLED';
  }

  get balance() {
    return (this.isOpen ? this.total : 0) - this.paid;
  }

  get size() {
    return this.people.filter(({ type }) => takesPlace(type)).length;
  }

  get places() {
    return this.isOpen ? this.size : 0;
  }

  #settle() {
    if (this.deposit !== null) this.deposit = Math.min(this.deposit, this.total);
    if (this.status === 'PENDING' && this.paid >= (this.deposit ?? this.total))
      this.status = 'CONFIRMED';
  }

  // Each step returns the code with which it is refused, if it is.

  pay(amount: number, free: number) {
    if (amount > this.total - this.paid) return 'INVALID_INPUT';
    if (this.hasExpired && this.size <= free)
      Object.assign(this, { status: 'PENDING', hasExpired: false });
    this.paid += amount;
    this.canExpire = false;
    this.#settle();
  }

  refund(amount: number) {
    if (amount > this.paid) return 'INVALID_INPUT';
    this.paid -= amount;
    this.refunded += amount;
  }

  join(type: string, free: number) {
    if (!this.isOpen) return 'INVALID_STATUS';
    if (takesPlace(type) && free === 0) return 'SOLD_OUT';
    this.people.push({ type, kayaks: 0 });
  }

  leave(index: number) {
    if (!this.isOpen) return 'INVALID_STATUS';
    if (this.size === 1 && takesPlace(this.people[index].type)) return 'INVALID_INPUT';
    this.people.splice(index, 1);
    this.#settle();
  }

  addKayak(index: number) {
    if (!this.isOpen) return 'INVALID_STATUS';
    this.people[index].kayaks += 1;
  }

  cancel() {
    Object.assign(this, { status: 'CANCELLED', hasExpired: false });
  }

  expire() {
    if (this.status === 'PENDING' && this.canExpire)
      Object.assign(this, { status: 'CANCELLED', hasExpired: true });
  }
}
