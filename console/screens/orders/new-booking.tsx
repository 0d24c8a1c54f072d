// A sale at the desk, in the order in which a guest is asked, and by keyboard alone.
import { Button, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { send, usePart } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { FieldInput } from '../../kit/field.tsx';
import { useAddress } from '../../kit/filters.tsx';
import { useForm } from '../../kit/form.tsx';
import { today } from '../../kit/format.ts';
import { Card, Page, Small } from '../../kit/page.tsx';
import { Empty, Loaded } from '../../kit/states.tsx';
import { named, useTrips } from '../choices.ts';
import { PREVIEW, PreviewBox, type Rule, saleFacts, usePreview } from './preview.tsx';
import {
  buyerFields,
  firstValues,
  ON_SALE,
  type OnSale,
  orderOf,
  partyFields,
  selectionOf,
  type Typed,
} from './sale.ts';

const PREVIEW_SALE = graphql(
  `query PreviewSale($input: CreateOrderInput!) { preview: previewOrder(input: $input) { ...Preview } }`,
  [PREVIEW],
);
const SELL = graphql(
  `mutation Sell($input: CreateOrderInput!) { createOrder(input: $input) { id } }`,
);

const ANYONE = { firstName: 'Any', lastName: 'One' };

function Sale({
  onSale,
  departureId,
  choice,
}: {
  onSale: OnSale;
  departureId?: string;
  choice: ReactNode;
}): ReactNode {
  const [, go] = useLocation();
  const [override, setOverride] = useState<Rule[]>([]);
  const { inputs, problem, typed, isBusy, onSubmit } = useForm<Typed>({
    fields: (values) => [...partyFields(onSale), ...buyerFields(onSale, values)],
    initial: firstValues(onSale, departureId),
    async submit(values, { idempotencyKey }) {
      const { createOrder } = await send(SELL, {
        input: { ...orderOf(onSale, values), override, idempotencyKey },
      });
      go(`/orders/${createOrder.id}`);
    },
  });
  const selection = selectionOf(onSale, typed);
  const buyer = typed.partnerId
    ? { partnerId: String(typed.partnerId) }
    : { walkIn: { ...ANYONE, phone: String(typed.phone ?? '') } };
  const preview = usePreview(PREVIEW_SALE, selection && { input: { selection, ...buyer } });
  return (
    <form noValidate onSubmit={onSubmit} className="columns sale">
      <Card>
        <Stack p="md" gap="sm">
          {choice}
          {inputs}
        </Stack>
      </Card>
      <Card title="Summary">
        <Stack p="md" gap="sm">
          {selection ? (
            <PreviewBox
              part={preview}
              factsOf={saleFacts}
              overrides={override}
              override={setOverride}
            />
          ) : (
            <Small>Choose a departure, guests and a product.</Small>
          )}
          {problem}
          <Button type="submit" aria-busy={isBusy}>
            Book
          </Button>
        </Stack>
      </Card>
    </form>
  );
}

export function NewBooking(): ReactNode {
  const trips = useTrips().filter(({ archivedAt }) => !archivedAt);
  const [address, choose] = useAddress();
  const { trip: tripId = trips[0]?.id, day = today() } = address;
  const part = usePart(ON_SALE, tripId && day >= '2000' ? { tripId, day } : null);
  const choice = (
    <div className="fields">
      <div className="half">
        <FieldInput
          field={{ name: 'trip', label: 'Trip', required: true, options: named(trips) }}
          value={tripId}
          onChange={(it) => choose({ trip: String(it) })}
        />
      </div>
      <div className="half">
        <FieldInput
          field={{ name: 'day', label: 'Day', kind: 'day' }}
          value={day}
          onChange={(it) => choose({ day: String(it) })}
        />
      </div>
    </div>
  );
  return (
    <Page title="New booking">
      {tripId ? (
        <Loaded part={part}>
          {(onSale) => <Sale {...{ onSale, choice }} departureId={address.departure} />}
        </Loaded>
      ) : (
        <Empty title="There is no trip to sell yet" />
      )}
    </Page>
  );
}
