import { letter } from '../letters.ts';
import { allOf, CONFIRMATION_GROUP, type ManagedAction, rule } from './managed-action.ts';

export const WAITING_MAILS: Record<string, ManagedAction> = {
  WAITING_LIST_ENTRY: {
    name: 'On the waiting list',
    triggers: [{ event: 'WAITING_LIST_JOINED' }],
    letters: {
      en: letter(
        'You are on the waiting list: {{tripName}}',
        'You are on the waiting list',
        'Hello {{clientFirstName}}, we will write to you if there is room for your party on {{tripName}}, {{waitingListDeparture}}. Nothing is booked yet.',
        '{{linkToWaitingList}}',
      ),
      is: letter(
        'Þú ert á biðlista: {{tripName}}',
        'Þú ert á biðlistanum',
        'Halló {{clientFirstName}}, við skrifum þér ef pláss losnar fyrir hópinn þinn: {{tripName}}, {{waitingListDeparture}}. Ekkert hefur verið bókað enn.',
        '{{linkToWaitingList}}',
      ),
    },
  },
  WAITING_LIST_NOTICE: {
    name: 'Awaited departure changed',
    since: 2,
    triggers: [
      { event: 'WAITING_LIST_CLOSED', filter: allOf(rule('data.calledOff', 'BoolMatch', true)) },
      { event: 'WAITING_LIST_RESCHEDULED' },
    ],
    letters: {
      en: letter(
        '{{#if data.calledOff}}Called off{{else}}A new time{{/if}}: {{tripName}}',
        'About the departure that you are waiting for',
        'Hello {{clientFirstName}}, {{#if data.calledOff}}we are sorry that {{tripName}} will not run on {{waitingListDeparture}}, so its waiting list is closed.{{else}}{{tripName}} now leaves on {{waitingListDeparture}}. You keep your place in line.{{/if}} {{data.reason}}',
        '{{#unless data.calledOff}}{{linkToWaitingList}}{{/unless}}',
      ),
      is: letter(
        '{{#if data.calledOff}}Brottför felld niður{{else}}Nýr tími{{/if}}: {{tripName}}',
        'Um brottförina sem þú bíður eftir',
        'Halló {{clientFirstName}}, {{#if data.calledOff}}því miður fellur þessi brottför niður og biðlistanum hefur verið lokað: {{tripName}}, {{waitingListDeparture}}.{{else}}brottförin hefur nýjan tíma: {{tripName}}, {{waitingListDeparture}}. Þú heldur sætinu þínu í röðinni.{{/if}} {{data.reason}}',
        '{{#unless data.calledOff}}{{linkToWaitingList}}{{/unless}}',
      ),
    },
  },

  WAITING_LIST_OFFER: {
    name: 'Offer from the waiting list',
    triggers: [{ event: 'WAITING_LIST_OFFERED' }],
    // Above "Booking received" and the preset that replaces it, so that this is the one mail.
    priorityGroup: CONFIRMATION_GROUP,
    priority: 2,
    letters: {
      en: letter(
        'There is room for you: {{tripName}}',
        'There is room for you',
        "Hello {{clientFirstName}}, your turn on the waiting list has come.{{#if orderExpiry}} We hold your places until {{orderExpiry}}, and then offer them to the next in line.{{/if}} Accept or decline on your booking's page.",
        '{{linkToOverview}}',
        '{{orderInformation}}',
      ),
      is: letter(
        'Pláss hefur losnað: {{tripName}}',
        'Pláss hefur losnað fyrir þig',
        'Halló {{clientFirstName}}, röðin er komin að þér á biðlistanum.{{#if orderExpiry}} Plássin eru frátekin til: {{orderExpiry}}. Eftir það bjóðast þau þeim næsta í röðinni.{{/if}} Þú getur þegið boðið eða afþakkað það á síðu bókunarinnar.',
        '{{linkToOverview}}',
        '{{orderInformation}}',
      ),
    },
  },
};
