// Every screen: its address, who may open it, and its place in the menu. Each loads on demand.
import {
  Bus,
  CalendarDays,
  FileQuestion,
  type LucideIcon,
  Mail,
  Mountain,
  Settings,
  Sun,
  Ticket,
  Users,
  Wallet,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Permission } from './api/graphql.ts';
import { may } from './api/session.ts';

export const SECTIONS = { Money: Wallet, Catalogue: Mountain, Settings };

export interface MenuEntry {
  label: string;
  Icon?: LucideIcon;
  section?: keyof typeof SECTIONS;
}

interface Route {
  path: string;
  needs: Permission[];
  Screen: ComponentType;
  menu?: MenuEntry;
}

function route<Name extends string>(
  path: string,
  needs: Permission[],
  load: () => Promise<Record<NoInfer<Name>, ComponentType>>,
  name: Name,
  menu?: MenuEntry,
): Route {
  return {
    path,
    needs,
    menu,
    Screen: lazy<ComponentType>(async () => ({ default: (await load())[name] })),
  };
}

export const isOpenToUser = ({ needs }: Route): boolean => may(...needs);

// biome-ignore format: a table, with a screen to a line.
export const ROUTES = [
  route('/today', ['viewOrders'], () => import('./screens/day/today.tsx'), 'Today', { label: 'Today', Icon: Sun }),
  route('/board', ['viewOrders'], () => import('./screens/day/board.tsx'), 'Board', { label: 'Board', Icon: CalendarDays }),
  route('/roster', ['viewOrders'], () => import('./screens/day/board.tsx'), 'Roster', { label: 'Roster', Icon: Bus }),
  route('/departures/:id', ['viewOrders'], () => import('./screens/day/departure.tsx'), 'DepartureScreen'),
  route('/departures/:id/check-in', ['viewOrders', 'checkIn'], () => import('./screens/day/check-in.tsx'), 'CheckIn'),
  route('/orders', ['viewOrders'], () => import('./screens/orders/orders.tsx'), 'Orders', { label: 'Orders', Icon: Ticket }),
  route('/orders/new', ['viewOrders', 'manageOrders'], () => import('./screens/orders/new-booking.tsx'), 'NewBooking'),
  route('/orders/:id', ['viewOrders'], () => import('./screens/orders/order.tsx'), 'OrderScreen'),
  route('/quotations', ['manageQuotations'], () => import('./screens/orders/quotations.tsx'), 'Quotations', { label: 'Quotations', Icon: FileQuestion }),
  route('/clients', ['viewClients'], () => import('./screens/clients/clients.tsx'), 'Clients', { label: 'Clients', Icon: Users }),
  route('/clients/:id', ['viewClients'], () => import('./screens/clients/client.tsx'), 'ClientScreen'),
  route('/messages', ['viewDeliveries', 'viewOrders'], () => import('./screens/messages/deliveries.tsx'), 'Deliveries', { label: 'Messages', Icon: Mail }),
  route('/cash-count', ['managePayments', 'viewOrders'], () => import('./screens/money/cash-count.tsx'), 'CashCount', { label: 'Cash count', section: 'Money' }),
  route('/invoices', ['manageInvoices'], () => import('./screens/money/invoices.tsx'), 'Invoices', { label: 'Invoices', section: 'Money' }),
  route('/gift-certificates', ['managePayments', 'viewOrders'], () => import('./screens/money/gift-certificates.tsx'), 'GiftCertificates', { label: 'Gift certificates', section: 'Money' }),
  route('/trips', ['manageCatalog'], () => import('./screens/trips/trips.tsx'), 'Trips', { label: 'Trips', section: 'Catalogue' }),
  route('/trips/:id', ['manageCatalog', 'viewOrders'], () => import('./screens/trips/trip.tsx'), 'TripScreen'),
  route('/trips/:tripId/variants/:id', ['manageCatalog'], () => import('./screens/trips/variant.tsx'), 'VariantScreen'),
  route('/pickup-places', ['manageCatalog'], () => import('./screens/catalogue/pickup-places.tsx'), 'PickupPlaces', { label: 'Pick-up places', section: 'Catalogue' }),
  route('/promo-codes', ['manageCatalog'], () => import('./screens/catalogue/promo-codes.tsx'), 'PromoCodes', { label: 'Promo codes', section: 'Catalogue' }),
  route('/resources', ['manageCatalog', 'viewOrders'], () => import('./screens/catalogue/resources.tsx'), 'Resources', { label: 'Guides and vehicles', section: 'Catalogue' }),
  route('/partners', ['manageCatalog'], () => import('./screens/catalogue/partners.tsx'), 'Partners', { label: 'Partners', section: 'Catalogue' }),
  route('/pax-types', ['manageCatalog'], () => import('./screens/catalogue/pax-types.tsx'), 'PaxTypes', { label: 'Guest types', section: 'Catalogue' }),
  route('/tax-rates', ['manageCatalog'], () => import('./screens/catalogue/tax-rates.tsx'), 'TaxRates', { label: 'Tax rates', section: 'Catalogue' }),
  route('/pools', ['manageCatalog'], () => import('./screens/catalogue/pools.tsx'), 'Pools', { label: 'Pools', section: 'Catalogue' }),
  route('/suppliers', ['manageCatalog'], () => import('./screens/catalogue/suppliers.tsx'), 'Suppliers', { label: 'Suppliers', section: 'Catalogue' }),
  route('/brands', ['manageCatalog'], () => import('./screens/catalogue/brands.tsx'), 'Brands', { label: 'Brands', section: 'Catalogue' }),
  route('/cities', ['manageCatalog'], () => import('./screens/catalogue/cities.tsx'), 'Cities', { label: 'Cities', section: 'Catalogue' }),
  route('/workspace', ['manageWorkspace'], () => import('./screens/settings/workspace.tsx'), 'WorkspaceSettings', { label: 'Workspace', section: 'Settings' }),
  route('/payments', ['manageWorkspace'], () => import('./screens/settings/payments.tsx'), 'PaymentProviders', { label: 'Online payments', section: 'Settings' }),
  route('/staff', ['manageUsers'], () => import('./screens/settings/users.tsx'), 'Users', { label: 'Staff', section: 'Settings' }),
  route('/import', ['manageClients'], () => import('./screens/settings/import.tsx'), 'Import', { label: 'Import', section: 'Settings' }),
  route('/keys', ['manageApiKeys'], () => import('./screens/settings/keys.tsx'), 'Keys', { label: 'API keys', section: 'Settings' }),
  route('/audit-log', ['viewAuditLog'], () => import('./screens/settings/audit-log.tsx'), 'AuditLog', { label: 'Audit log', section: 'Settings' }),
  route('/account', [], () => import('./screens/account/account.tsx'), 'Account'),
];
