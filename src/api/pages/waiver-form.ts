// The waiver with a form for each traveller, the same under an order's page and under its voucher.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { wordingOf } from '../../domain/catalog/agreements.ts';
import { paxTypeNames } from '../../domain/catalog/pax-type-names.ts';
import type { Context } from '../../domain/context/context.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import type { Signature, WaiverStanding } from '../../domain/orders/waivers.ts';
import { signWaiver, waiverStandingOf, waiverToSign } from '../../domain/orders/waivers.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import type { Participant } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeMoment } from '../../platform/languages/write.ts';
import type { RefusedAgreement } from './agreement-form.ts';
import { submitAgreement, wordingCard } from './agreement-form.ts';
import { field, hiddenFields, seeOther } from './forms.ts';
import type { Markup } from './layout.ts';
import { factRows, notice } from './layout.ts';

export interface WaiverVisit {
  ctx: Context;
  order: OrderSnapshot;
  /** The page under which it stands. */
  url: string;
}

/** A word while someone has not signed, and afterwards a link to what was signed. */
export async function waiverNotice({ ctx, order, url }: WaiverVisit): Promise<Markup | false> {
  const words = wordsOf(ctx, 'agreements');
  const standings = await Promise.all(
    order.participants.map((it) => waiverStandingOf(ctx, order, it)),
  );
  if (standings.some((it) => it.needsWaiver) && (await waiverToSign(ctx, order)))
    return notice(
      'note',
      html`${words.waiverOpen} <a href="${url}/waiver">${words.readWaiver}</a>`,
    );
  return (
    standings.some((it) => it.signature) &&
    html`<p class="files"><a href="${url}/waiver">${words.waiver}</a></p>`
  );
}

async function record(
  { ctx, order }: WaiverVisit,
  signature: Signature,
  shown?: string,
): Promise<Markup> {
  const words = wordsOf(ctx, 'agreements');
  const { byGuardian, signedBy, signedAt, version } = signature;
  const rows = facts([
    [byGuardian ? words.signedByGuardian : words.signedBy, signedBy],
    [words.signedAt, writeMoment(words, new Date(signedAt), order.timeZone)],
  ]);
  const other = version !== shown && (await wordingOf(ctx, version));
  return html`${factRows(rows)}${other && html`<details><summary>${words.signedText}</summary><p class="written">${other}</p></details>`}`;
}

function form(
  { ctx, url }: WaiverVisit,
  { id, name, needsGuardian }: Participant & WaiverStanding,
  version: string,
  refused?: RefusedAgreement,
): Markup {
  const words = wordsOf(ctx, 'agreements');
  const own = refused?.typed.get('participantId') === id ? refused : undefined;
  const input = (detail: string, label: string, fault: string): Markup =>
    field({
      name: `${id}.${detail}`,
      label,
      value: own?.typed.get(`${id}.${detail}`) ?? '',
      error: own?.field === detail ? fault : undefined,
    });
  const signer = needsGuardian
    ? input('signedBy', words.guardianName, words.badGuardian)
    : input('signedBy', words.yourName, words.badName);
  return html`<form method="post" action="${url}/waiver" novalidate>
    ${hiddenFields({ participantId: id, version })}
    ${needsGuardian && !name && input('participantName', words.childName, words.badName)}${signer}
    <div class="actions"><button>${words.sign}</button></div></form>`;
}

export async function waiverBody(
  c: HttpContext,
  visit: WaiverVisit,
  refused?: RefusedAgreement,
): Promise<Markup> {
  const { ctx, order } = visit;
  const words = wordsOf(ctx, 'agreements');
  const [waiver, typeName] = await Promise.all([waiverToSign(ctx, order), paxTypeNames(ctx)]);
  const people = await Promise.all(
    order.participants.map(async (it) => ({ ...it, ...(await waiverStandingOf(ctx, order, it)) })),
  );
  const news = refused
    ? notice('bad', words[refused.reason])
    : c.req.query('done') === 'signed' && notice('good', words.signed);
  if (!waiver && !people.some((it) => it.signature)) return html`${news}<p>${words.noWaiver}</p>`;

  const cards = people.map(async (person, index) => {
    const name = person.name ?? `${wordsOf(ctx, 'pages').participant} ${index + 1}`;
    const open = waiver
      ? form(visit, person, waiver.version, refused)
      : html`<p>${words.notSigned}</p>`;
    return html`<section><h2>${name}<small>${typeName(person.type)}</small></h2>
      ${person.signature ? await record(visit, person.signature, waiver?.version) : open}</section>`;
  });
  return html`${news}${waiver && wordingCard(words.waiver, waiver.text)}
    ${waiver && people.some((it) => it.needsWaiver) && html`<p>${words.waiverHelp}</p>`}
    ${await Promise.all(cards)}`;
}

/** A page's address is the key only to the travellers of its own order. */
export async function submitWaiver(
  c: HttpContext,
  { ctx, order, url }: WaiverVisit,
  showAgain: (refused: RefusedAgreement) => Promise<Response>,
): Promise<Response> {
  const refused = await submitAgreement(c, async (value) => {
    const participantId = value('participantId');
    if (!order.participants.some(({ id }) => id === participantId))
      throw notFound('participantId', 'participant');
    await signWaiver(ctx, {
      participantId,
      version: value('version'),
      signedBy: value(`${participantId}.signedBy`),
      participantName: value(`${participantId}.participantName`),
    });
  });
  return refused ? showAgain(refused) : seeOther(`${url}/waiver?done=signed`);
}
