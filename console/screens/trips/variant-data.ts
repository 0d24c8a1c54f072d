// A variant's rates and terms, in the form in which the API takes them back.
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';

export const VARIANT = graphql(`
  query Variant($id: ID!, $tripId: ID!) {
    paxTypes { code name }
    trip(id: $tripId) { name products { name variants { id } } }
    variant(id: $id) {
      name
      rates {
        departureId basis paxType minPax maxPax duration minDaysAhead validFrom validTo timeFrom timeTo weekdays
        party { paxType min max }
        price { amount currency } netPrice { amount } minimumSellingPrice { amount }
      }
      terms {
        instantConfirmation ticketDelayMinutes ticketType completesInSandbox isPrivate
        cancellationPolicy { refundTiers { minutesBefore refundPercent } }
        reschedulePolicy { reschedulableUpToInMinutes }
        inputFields { fieldId name dataType level required values min max translations { language name labels } }
      }
    }
  }
`);

export type Variant = NonNullable<ResultOf<typeof VARIANT>['variant']>;

/** Without those of single departures, which are kept apart. */
export function ratesOf({ rates }: Variant): Input<'RateInput'>[] {
  return rates
    .filter(({ departureId }) => !departureId)
    .map(({ departureId: _, price, netPrice, minimumSellingPrice, party, ...rest }) => ({
      ...rest,
      party: party.length > 0 ? party : null,
      price: price.amount,
      currency: price.currency,
      netPrice: netPrice?.amount,
      minimumSellingPrice: minimumSellingPrice?.amount,
    }));
}

export function termsOf({ terms }: Variant): Input<'VariantTermsInput'> {
  const { cancellationPolicy, reschedulePolicy, inputFields, ...rest } = terms;
  return {
    ...rest,
    refundTiers: cancellationPolicy.refundTiers,
    rescheduleMinutesBefore: reschedulePolicy.reschedulableUpToInMinutes,
    inputFields: inputFields.map(({ fieldId: id, ...field }) => ({ id, ...field })),
  };
}
