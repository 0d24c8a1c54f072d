// Mail to the operator's own people, and to those who work for it.
import { letter } from '../letters.ts';
import type { ManagedAction } from './managed-action.ts';

const ORDER = ['{{clientInformation}}', '{{orderInformation}}'];

export const STAFF_MAILS: Record<string, ManagedAction> = {
  DELIVERY: {
    name: 'Forward to delivery providers',
    triggers: [{ event: 'ORDER_CONFIRMED' }],
    audience: 'DELIVERY_PROVIDERS',
    letters: {
      en: letter(
        'New order {{orderCode}}: {{tripName}}',
        'Order {{orderCode}} is confirmed',
        ...ORDER,
      ),
      is: letter(
        'Ný pöntun {{orderCode}}: {{tripName}}',
        'Pöntun {{orderCode}} er staðfest',
        ...ORDER,
      ),
    },
  },
  SUPPLIER_REPORT: {
    name: 'Supplier Report',
    triggers: [{ event: 'SUPPLIER_REPORT_DUE' }],
    audience: 'SUPPLIER',
    letters: {
      en: letter(
        'Bookings from {{workspace}}: {{supplierReportDays}}',
        'Bookings for {{supplierName}}',
        '{{supplierReport}}',
      ),
      is: letter(
        'Bókanir frá {{workspace}}: {{supplierReportDays}}',
        'Bókanir: {{supplierName}}',
        '{{supplierReport}}',
      ),
    },
  },
  PAYMENT_ALERT: {
    name: 'Payment problem, to staff',
    triggers: [
      { event: 'PAYMENT_REFUND_DUE' },
      { event: 'PAYMENT_MISMATCH' },
      { event: 'PAYMENT_REFUND_FAILED' },
      { event: 'PAYMENT_REFUND_IN_DOUBT' },
      { event: 'PAYMENT_REFUNDED_AT_PROVIDER' },
      { event: 'PAYMENT_DISPUTED' },
      { event: 'PAYMENT_DISPUTE_LOST' },
      { event: 'PAYMENT_DISPUTE_WON' },
      { event: 'PAYMENT_REVERSED' },
    ],
    audience: 'WORKSPACE_ADMIN',
    letters: {
      en: letter(
        'A payment on order {{orderCode}} needs attention',
        'A payment needs attention',
        '{{#if data.cancelled}}The order is cancelled, and {{orderRefundDue}} must be refunded by hand.{{else if data.refundDue}}Money came that the order could not take, and {{orderRefundDue}} is due for refund.{{else}}{{#if data.isInDoubt}}The refund {{data.refundId}} has had no answer. Look it up at the provider, and resolve it. {{else if data.refundId}}A refund failed. {{/if}}{{data.detail}}{{/if}}',
        '{{clientInformation}}',
        '{{paymentSummary}}',
      ),
      is: letter(
        'Greiðsla á pöntun {{orderCode}} þarfnast athugunar',
        'Greiðsla þarfnast athugunar',
        '{{#if data.cancelled}}Pöntunin féll niður. Endurgreiða þarf {{orderRefundDue}} handvirkt.{{else if data.refundDue}}Greiðsla barst sem pöntunin gat ekki tekið við. Endurgreiða þarf {{orderRefundDue}}.{{else}}{{#if data.isInDoubt}}Ekkert svar hefur borist um endurgreiðsluna {{data.refundId}}. Flettu henni upp hjá greiðsluþjónustunni og skráðu niðurstöðuna. {{else if data.refundId}}Endurgreiðsla mistókst. {{/if}}{{data.detail}}{{/if}}',
        '{{clientInformation}}',
        '{{paymentSummary}}',
      ),
    },
  },
  DEPARTURE_ALERT: {
    name: 'A departure is in doubt, to staff',
    triggers: [{ event: 'DEPARTURE_SHORT' }, { event: 'DEPARTURE_LACKS_RESOURCES' }],
    audience: 'WORKSPACE_ADMIN',
    since: 2,
    letters: {
      en: letter(
        '{{data.tripName}} on {{data.day}} at {{data.time}} needs attention',
        'A departure needs attention',
        '{{data.tripName}} on {{data.day}} at {{data.time}} {{#if data.minimum}}has {{data.booked}} of the {{data.minimum}} travellers that it needs. Guarantee it, move it or call it off.{{else}}is booked, and lacks a guide, a vehicle or enough seats. It is off sale until it has them.{{/if}}',
      ),
      is: letter(
        '{{data.tripName}} {{data.day}} kl. {{data.time}} þarfnast athugunar',
        'Brottför þarfnast athugunar',
        '{{data.tripName}} {{data.day}} kl. {{data.time}}: {{#if data.minimum}}bókuð sæti eru {{data.booked}} en lágmarkið er {{data.minimum}}. Staðfestu brottförina, færðu hana eða felldu hana niður.{{else}}það vantar leiðsögumann, farartæki eða sæti. Ekki er selt í hana á meðan.{{/if}}',
      ),
    },
  },
  DISPATCHER_ALERT: {
    name: 'Sending is paused, to staff',
    triggers: [{ event: 'DISPATCHER_PAUSED' }],
    audience: 'WORKSPACE_ADMIN',
    since: 2,
    letters: {
      en: letter(
        'Messages from {{workspace}} are being held',
        'Sending has been paused',
        '{{#if data.name}}The dispatcher {{data.name}}{{else}}The {{data.type}} account of the server{{/if}} could not send{{#if data.sender}} as {{data.sender}}{{/if}}.',
        'Cause: {{data.reason}}',
        'Its messages are kept, and go by themselves once that is mended.',
      ),
      is: letter(
        'Skilaboð frá {{workspace}} bíða sendingar',
        'Hlé hefur verið gert á sendingum',
        'Ekki tókst að senda um {{#if data.name}}sendileiðina {{data.name}}{{else}}{{data.type}}-aðgang þjónsins{{/if}}{{#if data.sender}} frá {{data.sender}}{{/if}}.',
        'Ástæða: {{data.reason}}',
        'Skilaboðin eru geymd og fara sjálfkrafa þegar þetta hefur verið lagað.',
      ),
    },
  },
  ERROR_REPORT: {
    name: 'Error report',
    triggers: [{ event: 'NOTIFICATION_FAILED' }],
    audience: 'SUPPORT',
    letters: {
      en: letter(
        'A message from {{workspace}} could not be sent',
        'A message has been given up',
        'The action {{data.actionCode}} could not reach {{data.recipient}} by {{data.channel}}.',
        'Cause: {{data.detail}}',
        'Once that is mended, retry the delivery {{data.deliveryId}}.',
      ),
      is: letter(
        'Ekki tókst að senda skilaboð frá {{workspace}}',
        'Hætt var við að senda skilaboð',
        'Aðgerðin {{data.actionCode}} náði ekki til {{data.recipient}} með {{data.channel}}.',
        'Ástæða: {{data.detail}}',
        'Þegar það hefur verið lagað má reyna sendinguna {{data.deliveryId}} aftur.',
      ),
    },
  },
};
