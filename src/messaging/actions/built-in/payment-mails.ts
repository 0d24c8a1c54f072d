import { letter } from '../letters.ts';
import {
  allOf,
  anyOf,
  type ManagedAction,
  RECEIPT_GROUP,
  REMINDER_GROUP,
  rule,
} from './managed-action.ts';

/** Not every day: around the day that each share is due, or where there is none, before the trip. */
const REMINDER_DAYS = allOf(
  rule('order.status', 'Exact', 'CONFIRMED'),
  rule('order.balance', 'Gt', 0),
  rule('order.amountDue', 'Gt', 0),
  rule('order.fullyPaidDate', 'Exists', false),
  rule('order.startDate', 'Lt', 0),
  anyOf(
    ...['order.balanceDueDate', 'order.instalmentDueDate'].flatMap((key) =>
      [-7, 0, 3, 7].map((days) => rule(key, 'Exact', days)),
    ),
    allOf(
      rule('order.balanceDueDate', 'Exists', false),
      anyOf(...[-14, -3].map((days) => rule('order.startDate', 'Exact', days))),
    ),
  ),
);

export const RECEIPT: ManagedAction['letters'] = {
  en: letter(
    'A receipt for booking {{orderCode}}',
    'Thank you for your payment',
    'Hello {{clientFirstName}}, we have received {{paymentAmount}}.',
    '{{paymentSummary}}',
    '{{linkToOverview}}',
  ),
  is: letter(
    'Kvittun vegna bókunar {{orderCode}}',
    'Takk fyrir greiðsluna',
    'Halló {{clientFirstName}}, við höfum móttekið {{paymentAmount}}.',
    '{{paymentSummary}}',
    '{{linkToOverview}}',
  ),
};

export const REMINDER: ManagedAction['letters'] = {
  en: letter(
    'A reminder about booking {{orderCode}}',
    'A payment is outstanding',
    'Hello {{clientFirstName}}, there is still something to pay for {{tripName}}.{{#if orderNextDueDate}} The due date is {{orderNextDueDate}}.{{/if}}',
    '{{customMessage}}',
    '{{balanceDue}}',
    '{{linkToPayments}}',
  ),
  is: letter(
    'Áminning vegna bókunar {{orderCode}}',
    'Greiðsla er útistandandi',
    'Halló {{clientFirstName}}, enn á eftir að greiða fyrir bókunina þína: {{tripName}}.{{#if orderNextDueDate}} Gjalddagi er {{orderNextDueDate}}.{{/if}}',
    '{{customMessage}}',
    '{{balanceDue}}',
    '{{linkToPayments}}',
  ),
};

export const PAYMENT_MAILS: Record<string, ManagedAction> = {
  PAYMENT_RECEIPT: {
    name: 'Payment Receipt',
    triggers: [{ event: 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' }],
    priorityGroup: RECEIPT_GROUP,
    letters: RECEIPT,
  },
  PAYMENT_REMINDER: {
    name: 'Payment Reminder',
    triggers: [
      { daily: true, filter: REMINDER_DAYS },
      {
        manual: 'PAYMENT_REMINDER_DIALOG',
        conditions: [{ field: 'BALANCE', operator: 'LARGER_THAN', value: '0' }],
      },
    ],
    priorityGroup: REMINDER_GROUP,
    letters: REMINDER,
  },
  PAYMENT_UNDER_WAY_NOTICE: {
    name: 'Payment under way, or failed on its way',
    since: 2,
    triggers: [
      { event: 'PAYMENT_UNDER_WAY', filter: allOf(rule('data.isAwaited', 'BoolMatch', true)) },
      { event: 'PAYMENT_FAILED', filter: allOf(rule('data.wasUnderWay', 'BoolMatch', true)) },
    ],
    letters: {
      en: letter(
        'Your payment for booking {{orderCode}} {{#if data.wasUnderWay}}did not arrive{{else}}is under way{{/if}}',
        'About your payment',
        'Hello {{clientFirstName}}, {{#if data.wasUnderWay}}your payment did not reach us. Please pay {{orderAmountDue}} some other way.{{else}}your payment is on its way to us, which can take some days. You need not pay it again.{{/if}}{{#if orderExpiry}} We hold your booking until {{orderExpiry}}.{{/if}}',
        '{{linkToOverview}}',
      ),
      is: letter(
        'Greiðsla vegna bókunar {{orderCode}} {{#if data.wasUnderWay}}barst ekki{{else}}er á leiðinni{{/if}}',
        'Vegna greiðslunnar þinnar',
        'Halló {{clientFirstName}}, {{#if data.wasUnderWay}}greiðslan þín barst okkur ekki. Vinsamlegast greiddu {{orderAmountDue}} með öðrum hætti.{{else}}greiðslan þín er á leiðinni til okkar og það getur tekið nokkra daga. Þú þarft ekki að greiða aftur.{{/if}}{{#if orderExpiry}} Bókunin er frátekin til: {{orderExpiry}}.{{/if}}',
        '{{linkToOverview}}',
      ),
    },
  },
  REFUND_DUE: {
    name: 'Refund due, to the customer',
    triggers: [{ event: 'PAYMENT_REFUND_DUE' }],
    letters: {
      en: letter(
        'We owe you a refund for booking {{orderCode}}',
        'You will be refunded',
        'Hello {{clientFirstName}}, {{#if data.isLate}}your payment came after the booking had been cancelled, and we could not bring it back.{{else if data.expired}}your booking ran out with only a part of it paid.{{else if data.cancelled}}your booking has been cancelled.{{else}}you have paid more than your booking costs.{{/if}} We owe you {{orderRefundDue}}.',
        '{{paymentSummary}}',
      ),
      is: letter(
        'Þú átt inni endurgreiðslu vegna bókunar {{orderCode}}',
        'Þú færð endurgreitt',
        'Halló {{clientFirstName}}, {{#if data.isLate}}greiðslan barst eftir að bókunin féll niður og ekki tókst að endurvekja hana.{{else if data.expired}}bókunin féll niður þar sem hún var aðeins greidd að hluta.{{else if data.cancelled}}bókunin þín hefur verið felld niður.{{else}}þú hefur greitt meira en bókunin kostar.{{/if}} Þú átt inni {{orderRefundDue}}.',
        '{{paymentSummary}}',
      ),
    },
  },
  REFUND_NOTICE: {
    name: 'Refund made',
    since: 2,
    triggers: [{ event: 'PAYMENT_REFUNDED' }],
    letters: {
      en: letter(
        'A refund for booking {{orderCode}}',
        'We have refunded you',
        'Hello {{clientFirstName}}, we have refunded {{refundAmount}}.{{#if refundIsByProvider}} It goes back the way that you paid, and may take some days to show.{{/if}}{{#if refundIsToCertificate}} It is back on your gift certificate.{{/if}}',
        '{{paymentSummary}}',
        '{{linkToOverview}}',
      ),
      is: letter(
        'Endurgreiðsla vegna bókunar {{orderCode}}',
        'Við höfum endurgreitt þér',
        'Halló {{clientFirstName}}, við höfum endurgreitt {{refundAmount}}.{{#if refundIsByProvider}} Upphæðin fer sömu leið og þú greiddir og getur tekið nokkra daga að birtast.{{/if}}{{#if refundIsToCertificate}} Upphæðin er komin aftur á gjafabréfið þitt.{{/if}}',
        '{{paymentSummary}}',
        '{{linkToOverview}}',
      ),
    },
  },

  INVOICE: {
    name: 'Invoice',
    triggers: [{ manual: 'INVOICE_LIST_MENU' }],
    attachments: ['SELECTED_INVOICE_PDF'],
    letters: {
      en: letter(
        '{{invoiceNumber}} from {{workspace}}',
        'About booking {{orderCode}}',
        '{{customMessage}}',
        '{{invoiceSummary}}',
        '{{linkToPayments}}',
      ),
      is: letter(
        '{{invoiceNumber}} frá {{workspace}}',
        'Vegna bókunar {{orderCode}}',
        '{{customMessage}}',
        '{{invoiceSummary}}',
        '{{linkToPayments}}',
      ),
    },
  },
  GIFT_CERTIFICATE_PURCHASE: {
    name: 'Gift Certificate Purchase',
    triggers: [
      { event: 'GIFT_CERTIFICATE_CREATED' },
      {
        manual: 'ORDER_TOP_MENU',
        filter: allOf(rule('order.hasGiftCertificate', 'BoolMatch', true)),
      },
    ],
    attachments: ['GIFT_CERTIFICATE_PDF'],
    letters: {
      en: letter(
        'Your gift certificate from {{workspace}}',
        'Here is your gift certificate',
        'Hello {{clientFirstName}}, it is worth {{giftCertificateAmount}} and is attached, ready to print or pass on. Its code is {{giftCertificateCode}}.',
      ),
      is: letter(
        'Gjafabréfið þitt frá {{workspace}}',
        'Hér er gjafabréfið þitt',
        'Halló {{clientFirstName}}, gjafabréfið er að andvirði {{giftCertificateAmount}} og er í viðhengi. Kóði þess er {{giftCertificateCode}}.',
      ),
    },
  },
};
