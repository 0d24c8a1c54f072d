// The clients file, under the headings that shops, mailing lists and address books give it.
import { z } from 'zod';
import { type Column, column } from '../../platform/csv/columns.ts';
import { personal, unwrap } from '../../platform/input.ts';
import { clientInput } from '../clients/client-input.ts';

const { shape } = clientInput;

/** An address as on an envelope is kept on one line. */
const address = z
  .string()
  .overwrite((it) => it.replace(/[\s,]*\n[\s,]*/g, ', '))
  .pipe(unwrap(shape.address) as z.ZodType<string, string>)
  .nullable();

export const CLIENT = {
  email: {
    ...column('Email', shape.email, 'Email address', 'Mail'),
    standIns: [
      ...['Customer email', 'Contact email', 'Billing email', 'E-mail 1 - Value', 'Netfang'],
      ...['E-Mail-Adresse', 'Adresse e-mail', 'Courriel', 'Correo electrónico', 'Correo'],
    ],
  },
  firstName: {
    ...column('First name', shape.firstName, 'Given name', 'Forename'),
    standIns: ['Customer first name', 'Billing first name', 'Fornafn', 'Vorname', 'Prénom'],
  },
  lastName: {
    ...column('Last name', shape.lastName, 'Family name', 'Surname'),
    standIns: [
      ...['Customer last name', 'Billing last name', 'Eftirnafn', 'Kenninafn', 'Nachname'],
      ...['Nom de famille', 'Apellidos', 'Apellido'],
    ],
  },
  phone: {
    ...column('Phone', shape.phone.nullable()),
    standIns: [
      ...['Phone number', 'Telephone', 'Mobile', 'Mobile phone', 'Mobile number', 'Cell phone'],
      ...['Customer phone', 'Billing phone', 'Phone 1 - Value', 'Default Address Phone', 'Tel'],
      ...['Primary phone', 'Home phone', 'Business phone', 'Farsími', 'Sími', 'Símanúmer'],
      ...['Handy', 'Telefon', 'Telefonnummer', 'Portable', 'Téléphone', 'Móvil', 'Teléfono'],
    ],
    fillsIn: true,
  },
  uniqueId: column('Unique id', shape.uniqueId.nullable(), 'National id', 'Kennitala'),
  address: {
    ...column('Address', address),
    standIns: [
      ...['Address 1 - Formatted', 'Street', 'Street address', 'Address 1', 'Address line 1'],
      ...['Default Address Address1', 'Billing address 1', 'Home street', 'Heimilisfang'],
      ...['Adresse', 'Straße', 'Dirección'],
    ],
  },
  country: {
    ...column('Country', shape.country.nullable(), 'Country code'),
    standIns: [
      ...['Country / Region', 'Default Address Country Code', 'Billing country'],
      ...['Address 1 - Country', 'Home Country/Region', 'Land', 'Pays', 'País'],
    ],
  },
};

function part(title: string, standIns: string[]): Column<string | undefined> {
  return { ...column(title, personal().optional()), standIns };
}

/** What other systems keep in one column where we have two, or in several where we have one. */
export const CLIENT_PARTS = {
  name: part('Full name', ['Name', 'Customer', 'Customer name', 'Nafn', 'Nom', 'Nombre']),
  line2: part('Address line 2', ['Address 2', 'Default Address Address2', 'Billing address 2']),
  postalCode: part('Postal code', [
    ...['Postcode', 'Zip', 'Zip code', 'Default Address Zip', 'Billing postcode'],
    ...['Home postal code', 'Póstnúmer', 'PLZ', 'Code postal', 'Código postal'],
  ]),
  city: part('City', [
    ...['Town', 'Default Address City', 'Billing city', 'Home city', 'Staður', 'Ort', 'Ville'],
    'Ciudad',
  ]),
  region: part('State', ['Default Address Province Code', 'Billing state', 'Home state']),
};

export const CLIENT_COLUMNS: Column[] = [...Object.values(CLIENT), ...Object.values(CLIENT_PARTS)];
