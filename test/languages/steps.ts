export const GERMAN = { language: 'de' };

export const plain = (text: string) => text.replace(/\s+/g, ' ');

/** A trip with German texts, whose name is in English too. */
export const translatedTrip = (shop, more = {}, product = {}) =>
  shop.trip({
    meetingPoint: 'The old harbour',
    translations: [{ language: 'de', name: 'Gletschertour', meetingPoint: 'Der alte Hafen' }],
    products: [
      {
        name: 'Ticket',
        rates: [{ paxType: 'ADULT', price: '1250' }],
        translations: [{ language: 'de', name: 'Fahrkarte' }],
        ...product,
      },
    ],
    ...more,
  });

export async function mailWith(shop, order, words: string) {
  const mails = await shop.mailsFor(order);
  const found = mails.find(({ subject }) => plain(subject).includes(words));
  if (!found) throw new Error(`No "${words}" among: ${mails.map((it) => it.subject).join('; ')}`);
  return { ...found, text: plain(found.text) };
}
