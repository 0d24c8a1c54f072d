// Fields to ask for in the result of an edit of prices.
import { rateWarningsOf, rateWarningsOn } from '../../../domain/pricing/rate-warnings.ts';
import { Departure } from '../catalog/departures.ts';
import { Variant } from '../catalog/products.ts';
import { Trip } from '../catalog/trips.ts';
import { builder } from '../core/builder.ts';

const WARNINGS = {
  nullable: true,
  permission: 'manageCatalog',
  description: "Rates that name no pax type, and so take the place of a child's lower one.",
} as const;

builder.objectField(Variant, 'rateWarnings', (t) =>
  t.stringList({ ...WARNINGS, resolve: (variant, _, ctx) => rateWarningsOf(ctx, variant) }),
);

builder.objectField(Trip, 'rateWarnings', (t) =>
  t.stringList({ ...WARNINGS, resolve: (trip, _, ctx) => rateWarningsOn(ctx, trip) }),
);

builder.objectField(Departure, 'rateWarnings', (t) =>
  t.stringList({
    ...WARNINGS,
    description:
      "Its own rates that name no pax type, and so take the place of a child's lower one.",
    resolve: ({ trip, id }, _, ctx) => rateWarningsOn(ctx, trip, id),
  }),
);
