import { graphql, type ResultOf } from '../../api/graphql.ts';
import { NOTE } from '../../kit/notes.tsx';

export const SUM = graphql(`fragment Sum on Money { amount currency }`);

export const ORDER = graphql(
  `query Order($id: ID!, $manageOrders: Boolean = false, $viewClients: Boolean = false, $viewPassports: Boolean = false) {
    order(id: $id) {
      id code status paymentStatus origin language createdAt sandbox expiresAt chooseUntil cancelReason
      tripId tripName departureId startsAt timeZone meetingPoint lacksPickup awaitsTickets
      promoCode customerReference balanceDueOn
      publicUrl @include(if: $manageOrders)
      voucherUrl @include(if: $manageOrders)
      client @include(if: $viewClients) { id }
      contact { firstName lastName email hasEmail phone address country uniqueId }
      partner { name } group { name } trip { pickups { pickupPlaceId } }
      pickup { pickupPlaceId name at }
      externalReferences { system reference }
      total { ...Sum } tax { ...Sum } discount { ...Sum } paid { ...Sum } balance { ...Sum }
      amountDue { ...Sum } cancellationFee { ...Sum } paymentUnderWay { ...Sum }
      participants {
        id type name email phone nationality admittedAt noShowAt needsWaiver
        dateOfBirth @include(if: $viewPassports)
        passportNumber @include(if: $viewPassports)
        inputFields { fieldId value }
        missingAnswers { fieldId }
      }
      bookings {
        id productId productName variantName quantity seats participantIds subtotal { ...Sum }
        charges { label quantity }
        terms { inputFields { fieldId name dataType values level } }
      }
      adjustments { id kind reason reversedAt amount { ...Sum } }
      payments { id method reference maskedCard provider paidAt amount { ...Sum } actor { name } }
      refunds { id kind status method reason error createdAt amount { ...Sum } }
      invoices { id kind number issuedOn total { ...Sum } pdfUrl @include(if: $manageOrders) }
      files { id filename size }
      notes { ...Note }
      timeline { name at data actor { kind name } }
    }
  }`,
  [SUM, NOTE],
);

export type Order = NonNullable<ResultOf<typeof ORDER>['order']>;

export const isOpen = ({ status }: Order): boolean =>
  ['DRAFT', 'PENDING', 'CONFIRMED', 'COMPLETED'].includes(status);

export const isVoid = ({ status }: Order): boolean =>
  status === 'CANCELLED' || status === 'REJECTED';

export const guestsOf = ({ participants }: Order): [id: string, name: string][] =>
  participants.map(({ id, name }, at) => [id, name ?? `Guest ${at + 1}`]);

export const lineName = (line: { productName: string; variantName: string }): string =>
  line.variantName === 'Standard' ? line.productName : `${line.productName}: ${line.variantName}`;
