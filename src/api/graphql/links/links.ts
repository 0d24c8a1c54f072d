// Beside a field `tripId` stands `trip`, and beside `tripIds`, `trips`.

import type { ObjectRef } from '@pothos/core';
import { userIdOf } from '../../../domain/audit/record.ts';
import type { Permission } from '../../../domain/context/actor.ts';
import { allowedTripsOf } from '../../../domain/partners/partners.ts';
import { ApiKey } from '../accounts/api-keys.ts';
import { AuditEntry } from '../audit/entries.ts';
import { OccupancyRow } from '../books/occupancy.ts';
import { TakingsRow } from '../books/takings.ts';
import { Pickup, PickupPlace, TripPickup } from '../catalog/pickups.ts';
import { Product, Rate } from '../catalog/products.ts';
import { PromoCode } from '../catalog/promo-codes.ts';
import { Resource } from '../catalog/resources.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { Arrival, GuestAdmission } from '../day/check-in.ts';
import { ListedGuest } from '../day/manifest.ts';
import { Note } from '../day/notes.ts';
import { Enrollment, EnrollmentPeriod } from '../enrollments/enrollment.ts';
import { Pass } from '../enrollments/plans.ts';
import { Action } from '../messaging/action.ts';
import { Delivery } from '../messaging/deliveries.ts';
import { DispatcherPause } from '../messaging/dispatchers.ts';
import { SetAsideEvent } from '../messaging/events.ts';
import { AdjustmentType } from '../orders/adjustments.ts';
import { OrderFile } from '../orders/files.ts';
import { Booking, Order, TimelineEntry } from '../orders/order.ts';
import { OrderPreview } from '../orders/previews.ts';
import { Quotation } from '../orders/quotations.ts';
import { SalesRow } from '../orders/reports.ts';
import { Ticket } from '../orders/tickets.ts';
import { Partner, StatementLine } from '../partners/accounts.ts';
import { GiftCertificate } from '../payments/gift-certificates.ts';
import { DuePayments } from '../payments/instalments.ts';
import { Invoice } from '../payments/invoices.ts';
import { Payment, Refund } from '../payments/payments.ts';
import { LineItem } from '../pricing/availability.ts';
import { TARGETS, type Target } from './targets.ts';

type Ids = string | readonly string[] | null | undefined;

interface Link<Parent> {
  /** Default: the target that has the field's name. */
  to?: keyof typeof TARGETS;
  /** Default: the target's. */
  permission?: Permission;
  /** Default: the property that is named as the field, with `Id`. */
  idOf?(parent: Parent): Ids;
}

/** A field whose name ends in `s` is a list, unless a target is named for one record. */
function link<Parent>(
  owner: ObjectRef<SchemaTypes, Parent>,
  links: Record<string, Link<Parent>>,
): void {
  for (const [name, { to, permission, idOf }] of Object.entries(links)) {
    const isList = !to && name.endsWith('s');
    const stem = isList ? name.slice(0, -1) : name;
    const key = `${stem}${isList ? 'Ids' : 'Id'}`;
    const target: Target = TARGETS[to ?? (stem as keyof typeof TARGETS)];
    builder.objectField(owner as ObjectRef<SchemaTypes, unknown>, name, (t) =>
      t.field({
        type: (isList ? [target.type] : target.type) as Target['type'],
        nullable: true,
        description: `What \`${key}\` names.`,
        permission: permission ?? target.permission,
        async resolve(parent, _, ctx) {
          const ids = idOf ? idOf(parent as Parent) : (parent as Record<string, Ids>)[key];
          if (!ids) return null;
          if (typeof ids === 'string') return target.read(ctx, ids);
          return (await Promise.all(ids.map((it) => target.read(ctx, it)))).filter(Boolean);
        },
      }),
    );
  }
}

/** Whoever sees an order, a quote or an enrollment may know what it is for. */
const SOLD = { permission: 'browse' } as const;
const BY_STAFF = { permission: 'viewOrders' } as const;

link(Order, { trip: {}, departure: {}, partner: BY_STAFF, apiKey: {} });
link(Booking, { product: SOLD, variant: SOLD, participants: {} });
link(LineItem, { product: SOLD, variant: SOLD });
link(Ticket, { participant: { idOf: (it) => it.participant.id } });
link(TimelineEntry, { actor: {} });
link(AdjustmentType, { actor: {} });
link(OrderFile, { participant: {} });
link(OrderPreview, { order: { idOf: (it) => it.before?.id } });
link(Payment, { actor: {} });
link(Refund, { actor: {} });
link(TakingsRow, { actor: { permission: 'managePayments' } });
link(Note, { actor: {} });
link(GuestAdmission, { participant: {} });
link(Arrival, { participant: { idOf: (it) => it.id } });
link(ListedGuest, { participant: {} });
link(OccupancyRow, { trip: {} });
link(Quotation, { order: {} });
link(Invoice, { order: {}, credits: { to: 'invoice', ...BY_STAFF } });
link(GiftCertificate, { order: {} });
link(Enrollment, { client: {}, nextProduct: { to: 'product', ...SOLD } });
link(EnrollmentPeriod, { product: SOLD });
link(Pass, { trips: { permission: 'manageCatalog' } });
link(Product, { trip: {}, group: { to: 'productGroup', ...SOLD }, supplier: {} });
link(PickupPlace, { taxRate: SOLD });
link(TripPickup, { pickupPlace: { ...SOLD, idOf: (it) => it.id } });
link(Pickup, { pickupPlace: { ...SOLD, idOf: (it) => it.id } });
link(Resource, { user: {} });
link(Rate, { departure: {} });
link(PromoCode, { trips: {}, order: {} });
link(Order, { creditOrder: { to: 'order' } });
link(Partner, { trips: { idOf: allowedTripsOf } });
link(StatementLine, { order: { idOf: (it) => it.order.id } });
link(DuePayments, { orders: {} });
link(SalesRow, { trip: {} });
link(ApiKey, { partner: { permission: 'manageApiKeys' } });
link(Action, { dispatcher: {}, segments: {} });
link(Delivery, { order: {}, client: {}, dispatcher: {} });
link(DispatcherPause, { dispatcher: {} });
link(SetAsideEvent, { order: {} });
link(AuditEntry, {
  actor: { permission: 'viewAuditLog', idOf: (it) => it.actor?.user.uid },
  user: { idOf: userIdOf },
});
