// The same sales, by turns, on trips that need a guide and a minibus and on trips that need nothing.
import assert from 'node:assert/strict';
import { byTurns } from './by-turns.js';
import { operationsAt } from './operations.js';
import { DEPARTURES } from './shop.js';

/** Of each sort. They all leave at the same hour, so each needs resources of its own. */
const TRIPS_IN_PLAY = 50;
/** So many orders in a row go to one departure, and the first of them takes its resources. */
const ORDERS_A_DEPARTURE = 4;

export async function resources(bench) {
  const { site, shop } = bench;
  const server = await site.startServer();
  const operations = operationsAt(server, shop);
  const { staff, book } = operations;
  const needs = [{ kind: 'GUIDE', skills: ['GERMAN'] }, { kind: 'MINIBUS' }];
  for (const [index, { id }] of shop.trips.slice(0, TRIPS_IN_PLAY).entries()) {
    for (const need of needs)
      await staff('mutation ($input: ResourceInput!) { createResource(input: $input) { id } }', {
        input: { ...need, name: `${need.kind} ${index}`, seats: need.skills ? null : 100 },
      });
    await staff(
      'mutation ($id: ID!, $input: TripChanges!) { updateTrip(id: $id, input: $input) { id } }',
      {
        id,
        input: { needs, lengthInMinutes: 480 },
      },
    );
  }
  function sales(firstTrip) {
    let count = 0;
    function sell() {
      const turn = Math.floor(count++ / ORDERS_A_DEPARTURE);
      const trip = firstTrip + (Math.floor(turn / DEPARTURES) % TRIPS_IN_PLAY);
      return book((turn % DEPARTURES) * shop.trips.length + trip);
    }
    return { site, server, loads: { sell } };
  }
  const figures = await byTurns({ plain: sales(TRIPS_IN_PLAY), needing: sales(0) }, 'sell', bench);
  await operations.recount(site);
  const [{ uses, booked }] =
    await site.sql(`SELECT (SELECT count(*)::int FROM "ResourceUse") AS uses,
    (SELECT count(*)::int FROM "Departure" d JOIN "Trip" t ON t.id = d."tripId"
     WHERE t.needs <> '[]' AND places_taken(d.id) > 0) AS booked`);
  assert.equal(uses, booked * needs.length);
  return { resources: figures };
}
