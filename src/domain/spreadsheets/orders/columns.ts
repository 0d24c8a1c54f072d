// The columns of a file of orders, with the headings that other booking systems give them.

import { z } from 'zod';
import type { Column } from '../../../platform/csv/columns.ts';
import { day, integer, line, text } from '../../../platform/input.ts';
import { participantInput } from '../../orders/order-input.ts';
import { MAX_PARTICIPANTS } from '../../pricing/selection.ts';
import { BUYER } from './buyer-columns.ts';
import { headed, moment } from './column-kinds.ts';
import { LINE, MONEY, PAYMENT, REFUND } from './money-columns.ts';

const { shape: person } = participantInput;
const count = integer(0, MAX_PARTICIPANTS);

/** What a booking is known by. */
export const KEY = {
  code: headed('Order code', line(20)),
  reference: headed(
    'Reference',
    line(),
    'Old reference',
    'Booking reference',
    'Booking ref',
    'Ref',
    'Booking ID',
    'Booking number',
    'Booking no',
    'Booking code',
    'Booking',
    'Order number',
    'Order no',
    'Order reference',
    'Order ID',
    'Order',
    'Cart confirmation code',
    'Confirmation code',
    'Confirmation number',
    'Reservation ID',
    'Reservation number',
    'External reference',
  ),
  item: headed(
    'Item reference',
    line(),
    'Product confirmation code',
    'Product booking ref',
    'Order item ID',
  ),
  system: headed('Old system', line(100)),
};

export const OUTING = {
  trip: headed(
    'Trip',
    line(),
    'Trip name',
    'Trip slug',
    'Slug',
    'Tour',
    'Tour name',
    'Product title',
    'Product name',
    'Item',
    'Item name',
    'Activity',
    'Activity name',
    'Experience',
  ),
  tripCode: headed(
    'Trip code',
    line(),
    'Product ID',
    'Product code',
    'Item ID',
    'SKU',
    'Tour code',
  ),
  date: {
    ...moment(
      'Departure',
      'Departure date',
      'Start date',
      'Start',
      'Starts at',
      'Travel date',
      'Tour date',
      'Trip date',
      'Activity date',
      'Arrival date',
      'Availability',
      'Availability date',
      'Session',
      'Session date',
      'Fulfilment date',
      'Date',
    ),
    isLogged: false,
    vague: ['Date'],
  },
  time: {
    ...headed(
      'Time',
      z.string(),
      'Start time',
      'Departure time',
      'Availability time',
      'Session time',
      'Tour time',
    ),
    kind: 'time',
  } satisfies Column<string>,
  duration: headed('Duration in days', integer(1, 366)),
};

export const ORDER = {
  status: headed('Status', line(), 'Booking status', 'Order status'),
  isCancelled: headed('Cancelled', line(), 'Canceled', 'Is cancelled'),
  cancelReason: headed('Cancel reason', text(1000), 'Cancellation reason'),
  bookedAt: moment(
    'Booked at',
    'Booked on',
    'Booked',
    'Booking date',
    'Date booked',
    'Created at',
    'Created',
    'Created date',
    'Created at date',
    'Creation date',
    'Date created',
    'Order date',
    'Purchase date',
  ),
  language: headed('Language', line(), 'Customer language', 'Contact language', 'Locale'),
  pickup: headed('Pick-up', line(500), 'Pick-up place', 'Pick-up location', 'Pick-up point'),
  partner: headed('Partner', line()),
  agent: headed('Agent', line(), 'Agent name', 'Seller', 'Reseller', 'Affiliate'),
  customerReference: headed(
    'Customer reference',
    line(),
    'External booking ref',
    'Agent reference',
    'Reseller reference',
    'Voucher',
    'Voucher number',
  ),
  otherReferences: headed('Other references', text(7000)),
};

export const PARTY = {
  listed: headed(
    'Participants',
    text(2000),
    'Travellers',
    'Travelers',
    'Passengers',
    'Guests',
    'Quantities',
    'Customer types',
    'Pax',
  ),
  size: headed(
    'Total passengers',
    count,
    '# of Pax',
    'Total pax',
    'Pax count',
    'FileParty size',
    'Number of guests',
    'Number of participants',
    'Number of people',
    'Participant count',
    'People',
    'Persons',
  ),
  type: headed(
    'Pax type',
    line(),
    'Customer type',
    'Ticket type',
    'Pricing category',
    'Passenger type',
    'Traveller type',
  ),
  quantity: headed('Quantity', integer(0, 10_000), 'Qty'),
};

/** "Traveller name" is also "Participant name", and so on. */
function ofTraveller<V>(what: string, schema: z.ZodType<V>, ...standIns: string[]): Column<V> {
  const others = ['Traveler', 'Participant', 'Passenger'].map((who) => `${who} ${what}`);
  return headed(`Traveller ${what}`, schema, ...others, ...standIns);
}

export const TRAVELLER = {
  name: ofTraveller('name', person.name, 'Traveller', 'Traveler', 'Participant', 'Passenger'),
  email: ofTraveller('email', person.email),
  phone: ofTraveller('phone', person.phone),
  address: ofTraveller('address', person.address),
  gender: headed('Gender', person.gender),
  nationality: headed('Nationality', person.nationality),
  dateOfBirth: headed('Date of birth', day, 'Birth date', 'DOB'),
  passportNumber: headed('Passport number', person.passportNumber),
  passportCountry: headed('Passport country', person.passportCountry),
  passportExpiresOn: headed('Passport expires on', day, 'Passport expiry'),
  answers: headed('Answers', text(110_000)),
  admittedAt: moment('Checked in at'),
  noShowAt: moment('No-show at'),
};

export const NOTE = {
  forOffice: headed('Notes', text(5000), 'Note', 'Booking notes', 'Internal notes', 'Order notes'),
  fromGuest: headed(
    'Comments',
    text(5000),
    'Comment',
    'Special requirements',
    'Special requests',
    'Customer notes',
    'Remarks',
  ),
  forGuides: headed('Notes for guides', text(5000), 'Guide notes'),
};

export const ORDER_COLUMNS: Column[] = [
  KEY,
  OUTING,
  ORDER,
  BUYER,
  MONEY,
  PARTY,
  TRAVELLER,
  LINE,
  PAYMENT,
  REFUND,
  NOTE,
].flatMap((it) => Object.values<Column>(it));
