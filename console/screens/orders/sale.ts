// The fields of a sale at the desk, and the order that their values make.
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';
import { may, workspace } from '../../api/session.ts';
import type { Field, Option } from '../../kit/field.tsx';
import { count, time } from '../../kit/format.ts';
import { LANGUAGES, METHODS, named } from '../choices.ts';

export const ON_SALE = graphql(`
  query OnSale($tripId: ID!, $day: Date!) {
    paxTypes { code name }
    deskPartners(tripId: $tripId) { id name }
    departures(filter: { tripIds: [$tripId], from: $day, to: $day, calledOff: false }, first: 200) {
      nodes { id startsAt localStartsAt remaining closed }
    }
    trip(id: $tripId) {
      id durations
      pickups { pickupPlaceId name }
      products { id name maxQuantity group { minChoices } variants { id name } }
    }
  }
`);

export type OnSale = ResultOf<typeof ON_SALE>;

/** Each pax type and product is a field, under its code or id. */
export type Typed = Record<string, unknown>;

const productsOf = ({ trip }: OnSale): NonNullable<OnSale['trip']>['products'] =>
  trip?.products ?? [];

const textIn = (typed: Typed, name: string): string | null =>
  String(typed[name] ?? '').trim() || null;

export function firstValues(onSale: OnSale, departureId?: string): Typed {
  const { nodes } = onSale.departures;
  const next =
    nodes.find(({ id }) => id === departureId) ??
    nodes.find((it) => new Date(it.startsAt) > new Date()) ??
    nodes.at(-1);
  const all = productsOf(onSale).filter(({ maxQuantity }) => !maxQuantity);
  const main = all.find(({ group }) => group?.minChoices) ?? all[0];
  return {
    departureId: next?.id,
    duration: onSale.trip?.durations[0]?.toString(),
    ADULT: 1,
    ...(main && { [main.id]: main.variants[0]?.id }),
    language: workspace().language,
    method: may('managePayments') ? 'Cash' : '',
  };
}

export function partyFields(onSale: OnSale): Field<Typed>[] {
  const { trip, paxTypes, departures } = onSale;
  const times = departures.nodes.map(({ id, localStartsAt, remaining, closed }): Option => {
    const room = closed ? 'closed' : remaining !== null && `${remaining} free`;
    return [id, time(localStartsAt) + (room ? ` (${room})` : '')];
  });
  const durations = trip?.durations.map((it): Option => [String(it), count(it, 'day')]) ?? [];
  const pickups = trip?.pickups.map((it): Option => [it.pickupPlaceId, it.name]) ?? [];
  return [
    {
      name: 'departureId',
      label: 'Departure',
      required: true,
      options: times,
      none: times.length > 0 ? undefined : 'Nothing leaves on this day',
    },
    {
      name: 'duration',
      label: 'Duration',
      required: true,
      options: durations,
      when: durations.length > 0,
    },
    ...paxTypes.map(
      ({ code, name }): Field<Typed> => ({
        name: code,
        label: name,
        kind: 'number',
        isThird: true,
      }),
    ),
    ...productsOf(onSale).map(({ id, name, maxQuantity, variants }, at): Field<Typed> => {
      const place = { name: id, isHalf: true, startsRow: at === 0 };
      if (maxQuantity) return { ...place, label: `${name} (pieces)`, kind: 'number' };
      const options = variants.map(
        (it): Option => [it.id, variants.length > 1 ? it.name : 'Yes, for all'],
      );
      return { ...place, label: name, none: 'No', options };
    }),
    {
      name: 'pickupPlaceId',
      label: 'Pick-up',
      options: pickups,
      none: 'None, or chosen later',
      when: pickups.length > 0,
    },
  ];
}

export function buyerFields({ deskPartners }: OnSale, { partnerId }: Typed): Field<Typed>[] {
  const isDirect = !partnerId;
  return [
    { name: 'firstName', label: 'First name', required: true, isHalf: true, startsRow: true },
    { name: 'lastName', label: 'Last name', required: true, isHalf: true },
    {
      name: 'email',
      label: 'Email',
      kind: 'email',
      isHalf: true,
      when: isDirect,
      help: 'With none, no mail is sent.',
    },
    { name: 'phone', label: 'Phone', kind: 'phone', isHalf: true },
    { name: 'language', label: 'Language', required: true, isHalf: true, options: LANGUAGES },
    { name: 'promoCode', label: 'Promo code', isHalf: true, when: isDirect },
    {
      name: 'method',
      label: 'Paid now by',
      isHalf: true,
      options: METHODS,
      none: 'Not paid yet',
      when: isDirect && may('managePayments'),
    },
    {
      name: 'partnerId',
      label: "On a partner's account",
      isHalf: true,
      options: named(deskPartners),
      none: 'No',
      when: deskPartners.length > 0,
    },
  ];
}

/** Undefined until it has a departure, a guest and a product. */
export function selectionOf(onSale: OnSale, typed: Typed): Input<'SelectionInput'> | undefined {
  const { trip, paxTypes, departures } = onSale;
  const pax = paxTypes
    .map(({ code }) => ({ type: code, count: Number(typed[code] ?? 0) }))
    .filter((it) => it.count !== 0);
  const items = productsOf(onSale).flatMap(
    ({ id: productId, maxQuantity }): Input<'ItemInput'>[] => {
      const chosen = textIn(typed, productId);
      if (!chosen || chosen === '0') return [];
      return [
        maxQuantity ? { productId, quantity: Number(chosen) } : { productId, variantId: chosen },
      ];
    },
  );
  const departureId = departures.nodes.find(({ id }) => id === typed.departureId)?.id;
  if (!trip || !departureId || pax.length === 0 || items.length === 0) return undefined;
  return {
    tripId: trip.id,
    departureId,
    pax,
    items,
    duration: trip.durations.find((it) => String(it) === typed.duration),
    pickupPlaceId: trip.pickups.find((it) => it.pickupPlaceId === typed.pickupPlaceId)
      ?.pickupPlaceId,
    promoCode: typed.partnerId ? null : textIn(typed, 'promoCode'),
  };
}

export function orderOf(onSale: OnSale, typed: Typed): Input<'CreateOrderInput'> {
  const selection = selectionOf(onSale, typed);
  if (!selection) throw new Error('Choose a departure, at least one guest, and a product.');
  const [email, method, partnerId, phone] = ['email', 'method', 'partnerId', 'phone'].map((it) =>
    textIn(typed, it),
  );
  const person = { firstName: String(typed.firstName), lastName: String(typed.lastName), phone };
  const language = typed.language === workspace().language ? null : textIn(typed, 'language');
  if (partnerId) {
    const types = selection.pax.flatMap(({ type, count: n }) => Array<string>(n).fill(type));
    const lead = { name: `${person.firstName} ${person.lastName}`, phone };
    return {
      selection,
      language,
      partnerId,
      participants: types.map((type, at) => ({ type, ...(at === 0 && lead) })),
    };
  }
  const buyer = email ? { client: { ...person, email } } : { walkIn: person };
  return {
    selection,
    language,
    ...buyer,
    status: 'CONFIRMED',
    payment: method ? { method } : null,
  };
}
