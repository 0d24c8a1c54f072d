// The words of the waiting list's page, and of an offer on an order's pages.
import { languageOf } from '../../messaging/templates/words.ts';
import type { Workspace } from '../../platform/database/client.ts';

const en = {
  title: 'Waiting list',
  places: 'Places',
  position: 'Your place in line',
  WAITING: 'We will write to you as soon as there is room for your party.',
  OFFERED: 'We have sent you an offer by email.',
  LEFT: 'You have left the waiting list.',
  REMOVED: 'You are no longer on the waiting list.',
  CLOSED: 'This waiting list has closed.',
  leave: 'Leave the waiting list',
  offer: 'Your offer from the waiting list',
  heldUntil: (time: string) => `We hold these places for you until ${time}.`,
  ranOut: 'This offer has run out.',
  offerHelp: 'If you decline, the places go to the next in line.',
  accept: 'Accept the offer',
  acceptByPaying: 'Pay to accept the offer',
  decline: 'Decline the offer',
};

const is: typeof en = {
  title: 'Biðlisti',
  places: 'Fjöldi plássa',
  position: 'Númer þitt í röðinni',
  WAITING: 'Við skrifum þér um leið og pláss losnar fyrir hópinn þinn.',
  OFFERED: 'Við höfum sent þér boð í tölvupósti.',
  LEFT: 'Þú hefur skráð þig af biðlistanum.',
  REMOVED: 'Þú ert ekki lengur á biðlistanum.',
  CLOSED: 'Þessum biðlista hefur verið lokað.',
  leave: 'Skrá mig af biðlistanum',
  offer: 'Boð af biðlistanum',
  heldUntil: (time) => `Plássin eru frátekin fyrir þig til: ${time}.`,
  ranOut: 'Þetta boð er útrunnið.',
  offerHelp: 'Ef þú afþakkar fær sá næsti í röðinni plássin.',
  accept: 'Þiggja boðið',
  acceptByPaying: 'Greiða og þiggja boðið',
  decline: 'Afþakka boðið',
};

export function waitingWordsOf(workspace: Workspace): typeof en {
  return { en, is }[languageOf(workspace)];
}
