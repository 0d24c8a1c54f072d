// What once gave two objects one id: a departure with two variants, and a question to two guests.

const asking = (name) => ({
  inputFields: [{ id: 'size', name, dataType: 'INTEGER', level: 'ALL_CUSTOMER' }],
});

export const askingTrip = (shop, more = {}) =>
  shop.trip({
    products: [
      { name: 'Walk', rates: [{ price: '100' }], terms: asking('Boot size') },
      { name: 'Dive', rates: [{ price: '150' }], terms: asking('Suit size') },
    ],
    ...more,
  });

export const TWO_GUESTS = {
  guests: [
    { type: 'ADULT', name: 'Anna Berg', inputFields: [{ id: 'size', value: 38 }] },
    { type: 'ADULT', name: 'Jon Berg', inputFields: [{ id: 'size', value: 44 }] },
  ],
  sellingPrice: '200',
};
