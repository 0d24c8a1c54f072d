import { letter, ORDER_BLOCKS } from '../letters.ts';
import { allOf, CONFIRMATION_GROUP, type ManagedAction, rule } from './managed-action.ts';

export const ORDER_MAILS: Record<string, ManagedAction> = {
  ORDER_RECEIVED: {
    name: 'Booking received',
    triggers: [{ event: 'ORDER_PENDING' }],
    priorityGroup: CONFIRMATION_GROUP,
    letters: {
      en: letter(
        'We have received booking {{orderCode}}: {{tripName}}',
        'One step is left',
        'Hello {{clientFirstName}}, your booking is confirmed as soon as you have paid {{orderAmountDue}}.{{#if orderExpiry}} We hold it until {{orderExpiry}}.{{/if}}',
        '{{linkToPayments}}',
        '{{orderCodeBlock}}',
        '{{orderInformation}}',
      ),
      is: letter(
        'Við höfum móttekið bókun {{orderCode}}: {{tripName}}',
        'Eitt skref er eftir',
        'Halló {{clientFirstName}}, bókunin verður staðfest um leið og þú hefur greitt {{orderAmountDue}}.{{#if orderExpiry}} Hún er frátekin til: {{orderExpiry}}.{{/if}}',
        '{{linkToPayments}}',
        '{{orderCodeBlock}}',
        '{{orderInformation}}',
      ),
    },
  },
  ORDER_CONFIRMATION: {
    name: 'Booking confirmation',
    triggers: [{ event: 'ORDER_CONFIRMED' }],
    priorityGroup: CONFIRMATION_GROUP,
    attachments: ['CALENDAR'],
    letters: {
      en: letter(
        'Booking {{orderCode}} is confirmed: {{tripName}}',
        'Your booking is confirmed',
        'Hello {{clientFirstName}}, thank you for booking with {{workspace}}.{{#if orderDepartureDate}} See you soon!{{/if}}',
        '{{missingDetails}}',
        ...ORDER_BLOCKS,
        '{{linkToVoucher}}',
      ),
      is: letter(
        'Bókun {{orderCode}} er staðfest: {{tripName}}',
        'Bókunin þín er staðfest',
        'Halló {{clientFirstName}}, takk fyrir að bóka hjá {{workspace}}.{{#if orderDepartureDate}} Sjáumst fljótlega!{{/if}}',
        '{{missingDetails}}',
        ...ORDER_BLOCKS,
        '{{linkToVoucher}}',
      ),
    },
  },
  ORDER_REJECTION: {
    name: 'Booking declined',
    triggers: [{ event: 'ORDER_REJECTED' }],
    letters: {
      en: letter(
        'We cannot accept booking {{orderCode}}',
        'Your booking has been declined',
        'Hello {{clientFirstName}}, we are sorry that we cannot accept your booking. {{data.reason}}',
        '{{tripInformation}}',
        '{{linkToOverview}}',
      ),
      is: letter(
        'Við getum ekki tekið við bókun {{orderCode}}',
        'Bókuninni var hafnað',
        'Halló {{clientFirstName}}, því miður getum við ekki tekið við bókuninni þinni. {{data.reason}}',
        '{{tripInformation}}',
        '{{linkToOverview}}',
      ),
    },
  },
  ORDER_CANCELLATION: {
    name: 'Booking cancelled',
    triggers: [{ event: 'ORDER_CANCELLED', filter: allOf(rule('data.from', 'NotExact', 'DRAFT')) }],
    attachments: ['CALENDAR'],
    letters: {
      en: letter(
        '{{#if orderChoiceDeadline}}Your departure is called off: choose what happens to booking {{orderCode}}{{else}}Booking {{orderCode}} is cancelled{{/if}}',
        '{{#if orderChoiceDeadline}}Your departure is called off{{else}}Your booking is cancelled{{/if}}',
        'Hello {{clientFirstName}}, {{#if data.expired}}{{#if orderIsOffer}}our offer from the waiting list has run out.{{else}}your booking was not paid in time, so we have let it go. You are welcome to book again.{{/if}}{{else if data.departureCancelled}}we are sorry that we have had to cancel this departure. {{data.reason}} {{#if orderChoiceDeadline}}You may move to another departure at no cost, or have what you paid as a gift certificate or refunded. If we have not heard from you by {{orderChoiceDeadline}}, we refund you.{{else}}{{#unless data.chooseUntil}}Anything that you have paid us will be refunded.{{/unless}}{{/if}}{{else}}your booking has been cancelled.{{/if}}{{#if orderCancellationFee}} The cancellation fee is {{orderCancellationFee}}.{{/if}}',
        '{{linkToChanges}}',
        '{{tripInformation}}',
        '{{linkToOverview}}',
      ),
      is: letter(
        '{{#if orderChoiceDeadline}}Brottförin fellur niður: veldu hvað verður um bókun {{orderCode}}{{else}}Bókun {{orderCode}} hefur verið felld niður{{/if}}',
        '{{#if orderChoiceDeadline}}Brottförin fellur niður{{else}}Bókunin hefur verið felld niður{{/if}}',
        'Halló {{clientFirstName}}, {{#if data.expired}}{{#if orderIsOffer}}boðið af biðlistanum er útrunnið.{{else}}bókunin var ekki greidd í tæka tíð og féll því niður. Þér er velkomið að bóka aftur.{{/if}}{{else if data.departureCancelled}}því miður þurftum við að fella þessa brottför niður. {{data.reason}} {{#if orderChoiceDeadline}}Þú getur fært þig á aðra brottför þér að kostnaðarlausu, eða fengið það sem þú greiddir sem gjafabréf eða endurgreitt. Svarfrestur: {{orderChoiceDeadline}}. Eftir það endurgreiðum við þér.{{else}}{{#unless data.chooseUntil}}Allt sem þú hefur greitt okkur verður endurgreitt.{{/unless}}{{/if}}{{else}}bókunin þín hefur verið felld niður.{{/if}}{{#if orderCancellationFee}} Afbókunargjaldið er {{orderCancellationFee}}.{{/if}}',
        '{{linkToChanges}}',
        '{{tripInformation}}',
        '{{linkToOverview}}',
      ),
    },
  },
  ORDER_OVERVIEW: {
    name: 'Order Overview',
    triggers: [{ manual: 'ORDER_TOP_MENU' }],
    attachments: ['ORDER_OVERVIEW_PDF'],
    letters: {
      en: letter(
        'An overview of booking {{orderCode}}',
        'Your booking at a glance',
        'Hello {{clientFirstName}}, an overview of your booking is attached.',
        '{{customMessage}}',
        ...ORDER_BLOCKS,
      ),
      is: letter(
        'Yfirlit yfir bókun {{orderCode}}',
        'Yfirlit yfir bókunina',
        'Halló {{clientFirstName}}, yfirlit yfir bókunina þína er í viðhengi.',
        '{{customMessage}}',
        ...ORDER_BLOCKS,
      ),
    },
  },
  TRIP_EMAIL: {
    name: 'Trip Email',
    triggers: [{ manual: 'ORDER_ITEM_OVERVIEW' }],
    audience: 'PARTICIPANTS',
    letters: {
      en: letter(
        'About your trip: {{tripName}}',
        'A message about your trip',
        '{{customMessage}}',
        '{{tripInformation}}',
      ),
      is: letter(
        'Um ferðina þína: {{tripName}}',
        'Skilaboð um ferðina þína',
        '{{customMessage}}',
        '{{tripInformation}}',
      ),
    },
  },
  QUOTATION_STATUS: {
    name: 'Quotation status',
    triggers: ['REQUESTED', 'PROCESSING', 'PROPOSED', 'REJECTED', 'FULFILLED'].map((it) => ({
      event: `QUOTATION_${it}`,
    })),
    letters: {
      en: letter(
        'Quotation {{quotationCode}}: {{quotationStatus}}',
        'About your quotation',
        'Hello {{clientFirstName}}, this is where your request stands.',
        '{{quotationInformation}}',
        '{{linkToQuotation}}',
      ),
      is: letter(
        'Tilboð {{quotationCode}}: {{quotationStatus}}',
        'Um tilboðið þitt',
        'Halló {{clientFirstName}}, þetta er staðan á beiðninni þinni.',
        '{{quotationInformation}}',
        '{{linkToQuotation}}',
      ),
    },
  },
};
