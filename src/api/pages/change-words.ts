// The words of the page on which a customer cancels or moves a booking.

const en = {
  cancelHeading: 'Cancel the booking',
  moveHeading: 'Move to another departure',
  obstacles: {
    STATUS: 'This is not possible for the booking as it now stands.',
    USED: 'This is no longer possible, as a ticket has been used.',
    POLICY: 'The terms of this booking do not allow it here. Write to us.',
    DEADLINE: 'The deadline for this has passed. Write to us.',
  },
  resold: 'This booking was made through a reseller, and is changed there.',
  noAddress: 'We have no email address for this booking. Contact us to move or cancel it.',
  mayDecline:
    'We have had to move your booking. If the new time does not suit you, choose another, or cancel for a full refund.',
  calledOff: (time: string) =>
    `We have had to call off your departure. Tell us by ${time} what you would like. With no answer, we refund what you have paid.`,
  rebookHelp: 'It costs you nothing, even on a dearer day. Your ticket codes stay the same.',
  noRebooking: 'No other departure has room for you now.',
  creditHeading: 'Take a gift certificate',
  creditHelp:
    'We mail it to you, and it does not expire. What you paid with a certificate goes back onto that one.',
  takeCredit: (sum: string) => `Take ${sum} as credit`,
  credited: 'What you paid is now yours to spend as a gift certificate.',
  refundHeading: 'Get your money back',
  refundHelp: 'It goes back the way that you paid.',
  takeRefund: (sum: string) => `Get ${sum} back`,
  nothingPaid: 'You owe us nothing.',
  notChosen: 'That was not possible. Choose from what is shown now.',
  choiceLinkSent: 'The link is on its way.',
  youGetBack: 'You get back',
  holdsUntil: (time: string) => `This holds until ${time}.`,
  cancelHelp: 'Cancelling frees your places and voids your tickets. It cannot be undone.',
  cancel: (sum: string) => `Cancel, and get ${sum} back`,
  cancelForNothing: 'Cancel, with no refund',
  refundChanged: 'The refund changed after you opened the page. Read it again before you cancel.',
  moveHelp: 'Your price and your ticket codes stay the same.',
  newDeparture: 'New departure',
  move: 'Move the booking',
  noChoices: 'No other departure has room for you at your price. Write to us.',
  fromDay: 'Show departures from',
  show: 'Show',
  notMoved: 'The booking was not moved. Choose one of the departures that are listed now.',
  moved: (time: string) => `Your departure is now ${time}.`,
  changePickup: 'Change your pick-up',
  newPickup: 'Where shall we pick you up?',
  noPickup: 'No pick-up: I will come to the meeting point',
  pickupHelp: 'Any difference in price is shown beside the place.',
  pickupUntil: (time: string) => `You can choose until ${time}.`,
  savePickup: 'Save the pick-up',
  pickupNotSaved: 'The pick-up was not changed. Look at what is offered now, and choose again.',
  pickupClosed: 'The pick-up cannot be changed here now. Write to us.',
  linkHelp:
    'To be sure that it is you, we first mail a link to the address that the booking was ' +
    'made with. Nothing changes until you open it and confirm.',
  sendLink: 'Mail me the link',
  linkSent: 'The link is on its way. It works for 24 hours.',
  linkDead: 'This link is incomplete or has expired. Ask for another.',
  tooManyLinks: 'We have mailed three links in the last hour. Use one of those, or try later.',
};

export type ChangeWords = typeof en;

const is: ChangeWords = {
  cancelHeading: 'Afbóka',
  moveHeading: 'Færa á aðra brottför',
  obstacles: {
    STATUS: 'Þetta er ekki hægt eins og staða bókunarinnar er núna.',
    USED: 'Þetta er ekki lengur hægt þar sem miði hefur verið notaður.',
    POLICY: 'Skilmálar bókunarinnar leyfa þetta ekki hér. Hafðu samband.',
    DEADLINE: 'Fresturinn er liðinn. Hafðu samband.',
  },
  resold: 'Bókunin var gerð hjá endursöluaðila og henni er breytt þar.',
  noAddress:
    'Ekkert netfang er skráð á þessa bókun. Hafðu samband við okkur til að færa hana eða afbóka.',
  mayDecline:
    'Við þurftum að færa bókunina þína. Ef nýi tíminn hentar þér ekki geturðu valið annan eða afbókað og fengið fulla endurgreiðslu.',
  calledOff: (time) =>
    `Við þurftum að fella brottförina þína niður. Láttu okkur vita hvað þú vilt gera. Svarfrestur: ${time}. Ef ekkert svar berst endurgreiðum við þér.`,
  rebookHelp: 'Það kostar ekkert, þótt dagurinn sé dýrari. Kóðar miðanna haldast óbreyttir.',
  noRebooking: 'Engin önnur brottför er með laus pláss sem stendur.',
  creditHeading: 'Fá gjafabréf',
  creditHelp:
    'Við sendum þér það í tölvupósti og það rennur ekki út. Það sem greitt var með gjafabréfi fer aftur á það bréf.',
  takeCredit: (sum) => `Fá ${sum} sem inneign`,
  credited: 'Það sem þú greiddir áttu nú inni á gjafabréfi.',
  refundHeading: 'Fá endurgreitt',
  refundHelp: 'Upphæðin fer sömu leið og þú greiddir.',
  takeRefund: (sum) => `Fá ${sum} til baka`,
  nothingPaid: 'Þú skuldar okkur ekkert.',
  notChosen: 'Þetta tókst ekki. Veldu úr því sem nú er í boði.',
  choiceLinkSent: 'Hlekkurinn er á leiðinni.',
  youGetBack: 'Þú færð endurgreitt',
  holdsUntil: (time) => `Frestur: ${time}.`,
  cancelHelp: 'Við afbókun losna plássin og miðarnir falla úr gildi. Hún verður ekki tekin aftur.',
  cancel: (sum) => `Afbóka og fá ${sum} til baka`,
  cancelForNothing: 'Afbóka án endurgreiðslu',
  refundChanged: 'Endurgreiðslan breyttist eftir að þú opnaðir síðuna. Skoðaðu hana aftur.',
  moveHelp: 'Verðið og kóðar miðanna haldast óbreytt.',
  newDeparture: 'Ný brottför',
  move: 'Færa bókunina',
  noChoices: 'Engin önnur brottför er með laus pláss á þínu verði. Hafðu samband.',
  fromDay: 'Sýna brottfarir frá',
  show: 'Sýna',
  notMoved: 'Bókunin var ekki færð. Veldu eina af brottförunum sem nú eru á listanum.',
  moved: (time) => `Ný brottför: ${time}.`,
  changePickup: 'Breyta hvar er sótt',
  newPickup: 'Hvar eigum við að sækja þig?',
  noPickup: 'Ekki sækja: ég kem á mætingarstaðinn',
  pickupHelp: 'Ef verðið breytist sést munurinn við staðinn.',
  pickupUntil: (time) => `Frestur til að velja: ${time}.`,
  savePickup: 'Vista staðinn',
  pickupNotSaved: 'Engu var breytt. Skoðaðu hvað er í boði núna og veldu aftur.',
  pickupClosed: 'Ekki er hægt að breyta þessu hér núna. Hafðu samband.',
  linkHelp:
    'Til öryggis sendum við fyrst hlekk á netfangið sem bókað var með. ' +
    'Ekkert breytist fyrr en þú opnar hann og staðfestir.',
  sendLink: 'Senda mér hlekkinn',
  linkSent: 'Hlekkurinn er á leiðinni. Hann virkar í sólarhring.',
  linkDead: 'Hlekkurinn er ógildur eða útrunninn. Biddu um nýjan.',
  tooManyLinks: 'Þrír hlekkir hafa verið sendir síðustu klukkustund. Notaðu einn þeirra.',
};

export const CHANGE_WORDS = { en, is };
