// Mails that wait together are sent at once, and arrive in any order. Tests read them by position.

/** A delivery's key starts with the id of its event, if an event caused it. */
const BY_CAUSE = `
  SELECT d.id FROM "Delivery" d
  LEFT JOIN "Event" e ON e.id = substring(d.key FROM '^([0-9]{1,18}) ')::bigint
  WHERE d.id = ANY($1::uuid[])
  ORDER BY coalesce(e."createdAt", d."createdAt"), e.id, d.id`;

const deliveryOf = ({ messageId }) => messageId?.match(/^<([\da-f-]{36})@/)?.[1];

/** Sorts the mails from a position on as they were caused. Those of no delivery come last. */
export async function sortByCause(mails, from: number, sql) {
  const fresh = mails.slice(from);
  if (fresh.length > 1) {
    const rows = await sql(BY_CAUSE, [fresh.flatMap((it) => deliveryOf(it) ?? [])]);
    const places = new Map(rows.map(({ id }, place) => [id, place]));
    const placeOf = (mail) => places.get(deliveryOf(mail)) ?? rows.length;
    for (const [at, mail] of fresh.sort((a, b) => placeOf(a) - placeOf(b)).entries())
      mails[from + at] = mail;
  }
  return from + fresh.length;
}
