// One product's prices, cancellation terms and questions.
import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { workspace } from '../../api/session.ts';
import type { Option } from '../../kit/field.tsx';
import { newKey } from '../../kit/form.tsx';
import { count, day, inWords, money } from '../../kit/format.ts';
import { ListCard } from '../../kit/list-card.tsx';
import { Page } from '../../kit/page.tsx';
import { Empty } from '../../kit/states.tsx';
import { WEEKDAYS } from '../choices.ts';
import { lineName } from '../orders/order-data.ts';
import { ratesOf, termsOf, VARIANT } from './variant-data.ts';

const SET_RATES = graphql(
  `mutation SetRates($input: SetRatesInput!) { setRates(input: $input) { id } }`,
);
const SET_TERMS = graphql(`
  mutation SetTerms($id: ID!, $terms: VariantTermsInput!) { updateVariant(id: $id, input: { terms: $terms }) { id } }
`);

type Rate = Input<'RateInput'>;
type Question = Omit<Input<'InputFieldInput'>, 'id'> & { id?: string };
type Tier = { hours: string; refundPercent: string };

const BASES: Option[] = [
  ['PER_PERSON', 'For each guest'],
  ['PER_BOOKING', 'Once for the booking'],
  ['PER_GROUP', 'For a whole party'],
];
const ANSWERS: Option[] = [
  ['STRING', 'Text'],
  ['BOOLEAN', 'Yes or no'],
  ['INTEGER', 'A number'],
  ['ENUM', 'One of a list'],
  ['LOCATION', 'A place'],
];
const LEVELS: Option[] = [
  ['ALL_CUSTOMER', 'Every guest'],
  ['PRIMARY_CUSTOMER', 'The first guest'],
];

const labelOf = (options: Option[], value?: string | null): string | undefined =>
  options.find(([it]) => it === value)?.[1];

function conditionsOf(it: Rate): string {
  const all = [
    it.validFrom && `from ${day(it.validFrom)}`,
    it.validTo && `until ${day(it.validTo)}`,
    it.weekdays?.map(inWords).join(', '),
    it.timeFrom && `from ${it.timeFrom}`,
    it.timeTo && `until ${it.timeTo}`,
    it.minPax && `${it.minPax} or more`,
    it.maxPax && `up to ${it.maxPax}`,
    it.duration && count(it.duration, 'day'),
    it.minDaysAhead && `booked ${count(it.minDaysAhead, 'day')} ahead`,
    it.party
      ?.map(({ paxType, min, max }) => `${min} to ${max} × ${inWords(paxType)}`)
      .join(' and '),
  ];
  return all.filter(Boolean).join(' · ') || 'Always';
}

export function VariantScreen(): ReactNode {
  const { id = '', tripId = '' } = useParams();
  const { variant, trip, paxTypes } = useData(VARIANT, { id, tripId });
  const product = trip?.products.find(({ variants }) => variants.some((it) => it.id === id));
  if (!variant || !trip || !product)
    return (
      <Page title="Not found">
        <Empty title="There is no such product" />
      </Page>
    );
  const types = paxTypes.map(({ code, name }): Option => [code, name]);
  const terms = termsOf(variant);
  const setTerms = (changes: typeof terms): Promise<unknown> =>
    send(SET_TERMS, { id, terms: { ...terms, ...changes } });
  return (
    <Stack maw={860}>
      <Page
        title={lineName({ productName: product.name, variantName: variant.name })}
        about="Changes hold for new orders. Those that exist keep what was agreed."
        back={[trip.name, `/trips/${tripId}`]}
      >
        <ListCard<Rate>
          title="Prices"
          noun="price"
          items={ratesOf(variant)}
          fields={[
            { name: 'price', label: 'Price', kind: 'amount', required: true, isThird: true },
            { name: 'basis', label: 'Charged', required: true, isThird: true, options: BASES },
            { name: 'paxType', label: 'Guest type', isThird: true, options: types, none: 'Any' },
            { name: 'validFrom', label: 'For departures from', kind: 'day', isHalf: true },
            { name: 'validTo', label: 'Until', kind: 'day', isHalf: true },
            { name: 'weekdays', label: 'Only on', kind: 'several', options: WEEKDAYS },
            { name: 'minPax', label: 'Parties of at least', kind: 'number', isThird: true },
            { name: 'maxPax', label: 'At most', kind: 'number', isThird: true },
            { name: 'netPrice', label: "Partners' net price", kind: 'amount', isThird: true },
          ]}
          fresh={{ basis: 'PER_PERSON' }}
          removing="Guests for whom no price is left cannot be booked."
          save={(rates) => send(SET_RATES, { input: { variantId: id, rates } })}
          empty={['No prices', 'It cannot be booked without one.']}
          columns={[
            { title: 'For', cell: (it) => labelOf(types, it.paxType) ?? labelOf(BASES, it.basis) },
            { title: 'When', cell: conditionsOf },
            {
              title: 'Price',
              isNumber: true,
              cell: (it) =>
                money({ amount: it.price, currency: it.currency ?? workspace().currency }),
            },
          ]}
        />
        <ListCard<Tier>
          title="If the guest cancels"
          noun="deadline"
          items={(terms.refundTiers ?? []).map(({ minutesBefore, refundPercent }) => ({
            hours: String(minutesBefore / 60),
            refundPercent,
          }))}
          fields={[
            {
              name: 'hours',
              label: 'Until, hours before',
              kind: 'amount',
              required: true,
              isHalf: true,
            },
            {
              name: 'refundPercent',
              label: 'Percent that is refunded',
              kind: 'amount',
              required: true,
              isHalf: true,
            },
          ]}
          fresh={{ hours: '24', refundPercent: '100' }}
          removing="New orders can no longer be cancelled on these terms."
          save={(tiers) =>
            setTerms({
              refundTiers: tiers.map(({ hours, refundPercent }) => ({
                minutesBefore: Math.round(Number(hours) * 60),
                refundPercent,
              })),
            })
          }
          empty={['Only staff can cancel']}
          columns={[
            { title: 'Until', cell: (it) => `${count(Number(it.hours), 'hour')} before` },
            { title: 'Refund', isNumber: true, cell: (it) => `${it.refundPercent}%` },
          ]}
        />
        <ListCard<Question>
          title="Questions"
          noun="question"
          items={terms.inputFields ?? []}
          fields={[
            { name: 'name', label: 'Question', required: true },
            { name: 'dataType', label: 'Answer', required: true, isHalf: true, options: ANSWERS },
            { name: 'level', label: 'Asked of', required: true, isHalf: true, options: LEVELS },
            { name: 'values', label: 'The list', kind: 'words', help: 'With commas between them.' },
            { name: 'required', label: 'It must be answered before the trip', kind: 'toggle' },
          ]}
          fresh={{ dataType: 'STRING', level: 'ALL_CUSTOMER', required: true }}
          removing="New orders are not asked it."
          save={(all) =>
            setTerms({ inputFields: all.map((it) => ({ ...it, id: it.id ?? newKey() })) })
          }
          empty={['Nothing is asked']}
          columns={[
            { title: 'Question', cell: (it) => it.name },
            { title: 'Answer', cell: (it) => labelOf(ANSWERS, it.dataType) },
            { title: 'Asked of', isMinor: true, cell: (it) => labelOf(LEVELS, it.level) },
          ]}
        />
      </Page>
    </Stack>
  );
}
