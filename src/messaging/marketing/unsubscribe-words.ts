// The words of a marketing message's last lines, and of the page to which they lead.
import type { Workspace } from '../../platform/database/client.ts';
import { languageOf } from '../templates/words.ts';

const en = {
  why: 'You are getting this because you agreed to news and offers from us.',
  unsubscribe: 'Unsubscribe',
  title: 'News and offers',
  question: (seller: string) => `Do you want to stop getting news and offers from ${seller}?`,
  done: (seller: string) => `You are unsubscribed. ${seller} will send you no more news or offers.`,
  bookings: 'You will still get messages about your bookings.',
};

const is: typeof en = {
  why: 'Þú færð þennan póst vegna þess að þú samþykktir að fá fréttir og tilboð frá okkur.',
  unsubscribe: 'Afskrá mig',
  title: 'Fréttir og tilboð',
  question: (seller) => `Viltu hætta að fá fréttir og tilboð frá ${seller}?`,
  done: (seller) => `Afskráningu er lokið. Þú færð ekki fleiri fréttir eða tilboð frá ${seller}.`,
  bookings: 'Þú færð áfram skilaboð um bókanirnar þínar.',
};

export function unsubscribeWordsOf(workspace: Workspace): typeof en {
  return { en, is }[languageOf(workspace)];
}
