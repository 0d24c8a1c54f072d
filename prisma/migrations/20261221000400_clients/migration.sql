-- Imports and exports read the rates of a few hundred departures at a time.
CREATE INDEX "Rate_departureId_idx" ON "Rate"("departureId");
