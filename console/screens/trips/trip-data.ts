import { send } from '../../api/data.ts';
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';

export const TRIP = graphql(`
  query Trip($id: ID!, $from: Date!, $to: Date!) {
    paxTypes { code name }
    taxRates { id name }
    pools { id name }
    pickupPlaces { id name }
    trip(id: $id) {
      id name description meetingPoint visibility archivedAt timeZone length lengthInMinutes
      bookingCutoffInMinutes minPartySize maxPartySize minimumToRun childrenNeedAdult
      termsAndConditions waiver pickupRequirement rateWarnings
      translations { language name description meetingPoint termsAndConditions waiver outdated }
      rules { times weekdays from until capacity except everyWeeks months monthDays }
      departures(from: $from, to: $to) { id localStartsAt }
      leftOverDepartures { id }
      pickups { pickupPlaceId name minutesBefore ownMinutesBefore }
      needs { kind count skills }
      products { id name capacity maxQuantity taxRate { id name } pool { id } variants { id name } }
    }
  }
`);

const UPDATE = graphql(`
  mutation UpdateTrip($id: ID!, $input: TripChanges!) { updateTrip(id: $id, input: $input) { id } }
`);

export type Library = Omit<ResultOf<typeof TRIP>, 'trip'>;

export type Trip = NonNullable<ResultOf<typeof TRIP>['trip']>;

export const updateTrip = ({ id }: Trip, input: Input<'TripChanges'>): Promise<unknown> =>
  send(UPDATE, { id, input });
