// The document on which GraphiQL opens. It holds the demo's real ids, so it runs as it stands.

import { departuresOf } from '../../domain/catalog/find-departures.ts';
import { listTrips } from '../../domain/catalog/find-trips.ts';
import { productsOnSale } from '../../domain/catalog/trip-view.ts';
import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import { DEMO_SLUG, listWorkspaces } from '../../domain/workspaces/find-workspaces.ts';
import { addDays, dayIn } from '../../platform/calendar.ts';

/** Far enough ahead for a deposit to be on offer. */
const DAYS_AHEAD = 21;

const PLAIN_START = `# Put your key under Headers: {"x-api-key": "..."}
query Trips {
  trips { nodes { id name slug } }
}
`;

async function demoSelection(ctx: Context): Promise<string | undefined> {
  const [trip] = (await listTrips(ctx, {}, { first: 1 })).nodes;
  if (!trip) return undefined;
  const from = addDays(dayIn(trip.timeZone, ctx.clock.now()), DAYS_AHEAD);
  const [departure] = await departuresOf(ctx, trip, { from });
  const [product] = productsOnSale(trip);
  return (
    departure &&
    product &&
    `selection: {
    tripId: "${trip.id}"
    departureId: "${departure.id}"
    pax: [{ type: "ADULT", count: 2 }, { type: "CHILD", count: 1 }]
    items: [{ productId: "${product.id}" }]
  }`
  );
}

/** Yoga's GraphiQL opens on `query`. Its own welcome text would hide a `defaultQuery`. */
export async function tourOf(services: Services): Promise<{ query: string; headers?: string }> {
  const workspaces = services.settings.production ? [] : await listWorkspaces(services);
  const demo = workspaces.find(({ slug }) => slug === DEMO_SLUG);
  const selection = demo && (await demoSelection(systemContext(services, demo)));
  if (!selection) return { query: PLAIN_START };
  return {
    headers: JSON.stringify({ 'x-workspace': DEMO_SLUG }),
    query: `# A tour of Waypost. Press the run button
# and pick each step in turn.

# 1. See what is on sale.
query Browse {
  trips {
    nodes {
      name
      lowestPrice { formatted }
      nextDeparture { localStartsAt remaining }
    }
  }
}

# 2. Price the first trip for a family.
query Quote {
  checkAvailability(${selection}) {
    isValid
    totalPrice { formatted }
    deposit { amount { formatted } balanceDueOn }
  }
}

# 3. Book it. Open the payment link, and pay in the sandbox to confirm it.
mutation Book {
  createOrder(input: { ${selection}, client: {
    firstName: "Anna", lastName: "Jónsdóttir", email: "anna@example.com"
  } }) {
    code
    status
    total { formatted }
    paymentLink { url }
  }
}

# 4. Read the mail. Open a url
# to see one as the customer would.
query SeeTheMail {
  keptMails { subject url text }
}
`,
  };
}
