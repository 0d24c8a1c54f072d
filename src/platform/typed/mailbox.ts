// The many ways to write one email address. `mailbox` in the migrations compares stored ones.
import { domainToASCII, domainToUnicode } from 'node:url';
import { withoutInvisibles } from './words.ts';

/** No quotes, commas or brackets: in a mail header, those could add a second recipient. */
export const ADDRESS = /^[^\s@",;:<>()[\]\\]+@[\p{L}\p{M}\p{N}-]+(\.[\p{L}\p{M}\p{N}-]+)+$/u;

/** As a mail program copies it. A name that holds an address itself may be a second recipient. */
const IN_BRACKETS = /^[^<>@\p{Cc}]*<([^<>]*)>$/u;

/** The address alone, as a mail can be sent to it. Its letter case and its domain's form stay. */
export function cleanAddress(typed: string): string {
  const seen = withoutInvisibles(typed).trim();
  return (IN_BRACKETS.exec(seen)?.[1] ?? seen)
    .trim()
    .replace(/^mailto:\s*([^?]*)(\?.*)?$/i, (_, address: string) => unescaped(address))
    .replace(/^[^@]*/, (name) => name.replace(/[’‘ʼʻ′]/g, "'"))
    .replace('＠', (sign, _, whole: string) => (whole.includes('@') ? sign : '@'))
    .normalize('NFC');
}

function unescaped(link: string): string {
  try {
    return withoutInvisibles(decodeURIComponent(link));
  } catch {
    return link;
  }
}

/** Browsers send bücher.example as xn--bcher-kva.example, and people write the first. */
export function withReadableDomain(address: string): string {
  const readable = address.replace(/(?<=@)[^@]*$/, (domain) =>
    /xn--|[^ -~]/i.test(domain) ? domainToUnicode(domain) : domain,
  );
  return ADDRESS.test(readable) ? readable : address;
}

export function withAsciiDomain(address: string): string {
  return address.replace(/(?<=@)[^@]*$/, (domain) => domainToASCII(domain) || domain);
}

/** As a client's address is kept. */
export function storedSpelling(typed: string): string {
  return withReadableDomain(cleanAddress(typed)).toLowerCase();
}

/** The same for every spelling of one mailbox. Accents count: they can make it another's. */
export function mailboxKey(typed: string): string {
  return storedSpelling(typed).replaceAll('ς', 'σ').normalize('NFC');
}

export function isSameMailbox(one: string, other: string): boolean {
  return mailboxKey(one) === mailboxKey(other);
}
