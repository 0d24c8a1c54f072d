// The words of the pages that account mails link to.

const en = {
  titles: {
    'enroll-account': 'Choose a password',
    'reset-password': 'Choose a new password',
    'verify-email': 'Confirm your address',
  },
  email: 'Email',
  password: 'New password',
  passwordAgain: 'The same password again',
  passwordHelp: 'Use eight characters or more, and nothing obvious.',
  resetHelp: 'Saving logs you out everywhere, and removes your passkeys and access tokens.',
  tooInsecure: 'Too insecure. Choose another password.',
  notTheSame: 'The two passwords differ. Enter both again.',
  savePassword: 'Save the password',
  passwordSaved: 'Your password has been saved. You can now log in with it.',
  confirmHelp:
    'Confirm only if you made this account yourself: it will see all bookings made with this ' +
    'address. If you did not, close this page.',
  confirm: 'Confirm my address',
  confirmed: 'Your address has been confirmed. Thank you!',
};

export type AccountWords = typeof en;

const is: AccountWords = {
  titles: {
    'enroll-account': 'Veldu lykilorð',
    'reset-password': 'Veldu nýtt lykilorð',
    'verify-email': 'Staðfestu netfangið þitt',
  },
  email: 'Netfang',
  password: 'Nýtt lykilorð',
  passwordAgain: 'Sama lykilorð aftur',
  passwordHelp: 'Notaðu að minnsta kosti átta stafi, og ekkert augljóst.',
  resetHelp: 'Þegar þú vistar lýkur öllum innskráningum og aðgangslyklum þínum er eytt.',
  tooInsecure: 'Of óöruggt. Veldu annað lykilorð.',
  notTheSame: 'Lykilorðin eru ekki eins. Sláðu bæði inn aftur.',
  savePassword: 'Vista lykilorðið',
  passwordSaved: 'Lykilorðið hefur verið vistað. Nú getur þú skráð þig inn með því.',
  confirmHelp:
    'Staðfestu aðeins ef þú stofnaðir aðganginn: hann mun sjá allar bókanir á þetta netfang. ' +
    'Lokaðu annars síðunni.',
  confirm: 'Staðfesta netfangið',
  confirmed: 'Netfangið hefur verið staðfest. Takk fyrir!',
};

export const ACCOUNT_WORDS = { en, is };
