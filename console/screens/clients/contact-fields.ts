import type { Input } from '../../api/graphql.ts';
import type { Field } from '../../kit/field.tsx';

export const CONTACT_FIELDS: Field<Input<'ClientInput'>>[] = [
  { name: 'firstName', label: 'First name', required: true, isHalf: true },
  { name: 'lastName', label: 'Last name', required: true, isHalf: true },
  { name: 'email', label: 'Email', kind: 'email', required: true, isHalf: true },
  { name: 'phone', label: 'Phone', kind: 'phone', isHalf: true },
  { name: 'address', label: 'Address' },
  { name: 'country', label: 'Country', isHalf: true },
  { name: 'uniqueId', label: 'National or tax id', isHalf: true },
];
