import { column } from '../../platform/csv/columns.ts';
import { clientInput } from '../clients/client-input.ts';

const { shape } = clientInput;

export const CLIENT = {
  email: column('Email', shape.email, 'Email address', 'Mail'),
  firstName: column('First name', shape.firstName, 'Given name', 'Forename'),
  lastName: column('Last name', shape.lastName, 'Family name', 'Surname'),
  phone: column('Phone', shape.phone.nullable(), 'Phone number', 'Telephone', 'Mobile'),
  uniqueId: column('Unique id', shape.uniqueId.nullable(), 'National id', 'Kennitala'),
  address: column('Address', shape.address.nullable()),
  country: column('Country', shape.country.nullable(), 'Country code'),
};
