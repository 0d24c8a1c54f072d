import { letter, ORDER_BLOCKS } from '../letters.ts';
import { allOf, type ManagedAction, rule } from './managed-action.ts';

export const CHANGE_MAILS: Record<string, ManagedAction> = {
  ORDER_RESCHEDULE: {
    name: 'Booking moved',
    triggers: [{ event: 'ORDER_RESCHEDULED' }],
    attachments: ['CALENDAR'],
    letters: {
      en: letter(
        'Booking {{orderCode}} has moved: {{tripName}}',
        'Your booking has a new time',
        'Hello {{clientFirstName}}, your trip now leaves on {{orderDeparture}}. {{data.reason}}{{#if data.mayDecline}} If that does not suit you, you may choose another departure, or cancel for a full refund.{{/if}}{{#if orderIsBalanceDue}} Your balance of {{orderBalance}} is now due.{{/if}}',
        '{{changeSummary}}',
        ...ORDER_BLOCKS,
      ),
      is: letter(
        'Bókun {{orderCode}} hefur verið færð: {{tripName}}',
        'Bókunin þín hefur nýjan tíma',
        'Halló {{clientFirstName}}, ný brottför: {{orderDeparture}}. {{data.reason}}{{#if data.mayDecline}} Ef það hentar þér ekki geturðu valið aðra brottför eða afbókað og fengið fulla endurgreiðslu.{{/if}}{{#if orderIsBalanceDue}} Eftirstöðvarnar, {{orderBalance}}, eru nú á gjalddaga.{{/if}}',
        '{{changeSummary}}',
        ...ORDER_BLOCKS,
      ),
    },
  },

  ORDER_CHANGE_NOTICE: {
    name: 'Booking changed',
    since: 2,
    triggers: [
      { event: 'ORDER_UPDATED', filter: allOf(rule('data.concernsGuest', 'BoolMatch', true)) },
    ],
    attachments: ['CALENDAR'],
    letters: {
      en: letter(
        'Booking {{orderCode}} has changed: {{tripName}}',
        'Your booking has changed',
        'Hello {{clientFirstName}}, here is your booking as it now stands. It replaces what we have sent you before.',
        '{{changeSummary}}',
        ...ORDER_BLOCKS,
      ),
      is: letter(
        'Bókun {{orderCode}} hefur breyst: {{tripName}}',
        'Bókunin þín hefur breyst',
        'Halló {{clientFirstName}}, svona er bókunin þín núna. Þetta kemur í stað þess sem við höfum áður sent þér.',
        '{{changeSummary}}',
        ...ORDER_BLOCKS,
      ),
    },
  },
  CHANGE_LINK: {
    name: 'Link to move or cancel',
    triggers: [{ event: 'CHANGE_LINK_REQUESTED' }],
    letters: {
      en: letter(
        'Move or cancel booking {{orderCode}}',
        'Here is your link',
        'Hello {{clientFirstName}}, {{#if orderChoiceDeadline}}it works until {{orderChoiceDeadline}}.{{else}}it works for 24 hours. If you did not ask for it, do nothing: your booking stands.{{/if}}',
        '{{linkToChanges}}',
        '{{tripInformation}}',
      ),
      is: letter(
        'Færa eða afbóka: {{orderCode}}',
        'Hér er hlekkurinn þinn',
        'Halló {{clientFirstName}}, {{#if orderChoiceDeadline}}hann virkar til: {{orderChoiceDeadline}}.{{else}}hann virkar í sólarhring. Ef þú baðst ekki um hann þarftu ekkert að gera: bókunin stendur.{{/if}}',
        '{{linkToChanges}}',
        '{{tripInformation}}',
      ),
    },
  },
  SECOND_TRIP: {
    name: 'A free second trip',
    since: 2,
    triggers: [
      { event: 'SECOND_TRIP_GIVEN', filter: allOf(rule('order.isResold', 'BoolMatch', false)) },
    ],
    letters: {
      en: letter(
        'Come again for free with {{workspace}}',
        'Your next trip is on us',
        'Hello {{clientFirstName}}, we would like to take you out again. {{data.reason}} Give this code when you book. It works once. Extras, and any further travellers, are paid for as usual.',
        '{{secondTripInformation}}',
      ),
      is: letter(
        'Komdu aftur í boði {{workspace}}',
        'Næsta ferð er í okkar boði',
        'Halló {{clientFirstName}}, okkur langar að bjóða þér aftur. {{data.reason}} Gefðu upp þennan kóða þegar þú bókar. Hann gildir einu sinni. Greitt er fyrir viðbætur og fleiri farþega eins og venjulega.',
        '{{secondTripInformation}}',
      ),
    },
  },
  TICKETS_READY: {
    name: 'Tickets ready',
    triggers: [
      { event: 'TICKETS_ISSUED', filter: allOf(rule('order.isResold', 'BoolMatch', false)) },
    ],
    letters: {
      en: letter(
        'Your tickets for {{tripName}}',
        'Your tickets are ready',
        'Hello {{clientFirstName}}, show them on your phone or on paper.',
        '{{linkToVoucher}}',
        '{{tripInformation}}',
      ),
      is: letter(
        'Miðarnir þínir: {{tripName}}',
        'Miðarnir þínir eru tilbúnir',
        'Halló {{clientFirstName}}, sýndu þá í símanum eða á pappír.',
        '{{linkToVoucher}}',
        '{{tripInformation}}',
      ),
    },
  },
};
