// What a program written for release 0.1.0 asks. That release's answers are in orders.json.
const money = (names: string) => names.replace(/\w+/g, '$& { amount }');

const ORDER = `id code status paymentStatus sandbox origin expired expiresAt cancelReason createdAt
  publicUrl partnerId tripName departureId startsAt startingOn endingOn duration promoCode
  balanceDueOn fullyPaidAt contact { firstName lastName email } enrollment { id status }
  ${money('total tax discount paid refunded balance depositAmount cancellationFee')}
  participants { id type name } tickets { code }
  bookings { id productName variantName participantIds places seats taxPercent taxIncluded
    ${money('subtotal discount tax total')} charges { kind paxType quantity ${money('amount')} } }
  payments { method provider ${money('amount refunded')} }
  refunds { status ${money('amount')} }
  invoices { number kind issuedOn buyer { name } ${money('tax total')}
    lines { bookingId description taxPercent ${money('tax total')} } }
  giftCertificate { code ${money('amount balance')} }
  cancellation { isAllowed ${money('fee refund')} } reschedule { isAllowed }`;

const SALES = `tripName orders participants ${money(
  'revenue cancellationFees tax paid paidByGiftCertificate outstanding giftCertificatesSold',
)}`;

const PLACES = 'closed remaining offers { product { name } remaining seats { label isAvailable } }';

/** Writes `{ amount: '1.00' }` as `'1.00'`, and leaves out what is null. */
const brief = (answer) =>
  JSON.parse(JSON.stringify(answer), (_, value) => {
    if (value === null) return undefined;
    return Object.keys(value).join() === 'amount' ? value.amount : value;
  });

async function byName(ids, read) {
  const answers = {};
  for (const [name, id] of Object.entries(ids)) answers[name] = await read(id);
  return answers;
}

/** `ids` has the ids of orders, departures and OCTO bookings by name, and the partner's. */
export async function answersOf(admin, ids) {
  const ask = async (query: string) => brief(await admin.run(`{ ${query} }`));
  const each = (field: string, selection: string) => async (id: string) =>
    brief(await admin.run(`query ($id: ID!) { ${field}(id: $id) { ${selection} } }`, { id }));
  async function reservation(uuid: string) {
    const headers = { authorization: `Bearer ${ids.partnerKey}` };
    const response = await fetch(`${admin.url}/octo/bookings/${uuid}`, { headers });
    const { status, supplierReference, utcExpiresAt, unitItems } = await response.json();
    return { status, supplierReference, utcExpiresAt, units: unitItems.map((it) => it.uuid) };
  }
  const roles = await ask('roles { name builtIn permissions }');
  const codes = await ask('promoCodes { code uses }');
  const owed = money('charged paid balance');
  return {
    orders: await byName(ids.orders, each('order', ORDER)),
    places: await byName(ids.departures, each('departure', PLACES)),
    reservations: await byName(ids.reservations, reservation),
    sales: await ask(`salesReport { ${SALES} }`),
    statement: await ask(`partnerStatement(input: {
      partnerId: "${ids.partner}", from: "2099-01-01", to: "2099-12-31"
    }) { lines { code ${owed} } totals { ${owed} } }`),
    waitingList: await ask('waitingList { nodes { status position order { id } } }'),
    quotations: await ask(`quotations { nodes { status orderId ${money('price')} } }`),
    promoUses: Object.fromEntries(codes.map(({ code, uses }) => [code, uses])),
    roles: Object.fromEntries(
      roles.filter((it) => !it.builtIn).map((it) => [it.name, it.permissions.toSorted()]),
    ),
  };
}
