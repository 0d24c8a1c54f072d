// Through whom guests pay online.
import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import type { Field } from '../../kit/field.tsx';
import { inWords } from '../../kit/format.ts';
import { Card, Page, Small } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { Table } from '../../kit/table.tsx';

const PROVIDERS = graphql(`
  query Providers { paymentProviders { type isActive isConfigured callbackUrl settings } }
`);
const SET = graphql(`
  mutation SetProvider($input: PaymentProviderInput!) { setPaymentProvider(input: $input) { type } }
`);

type Type = Input<'PaymentProviderType'>;
type Settings = Record<string, unknown>;

const plain = (name: string, label: string): Field<Settings> => ({ name, label, required: true });
const secret = (name: string, label: string): Field<Settings> => ({
  ...plain(name, label),
  kind: 'password',
  autoComplete: 'new-password',
});
const toggle = (name: string, label: string): Field<Settings> => ({ name, label, kind: 'toggle' });
const TEST_MODE = toggle('testMode', "Use the provider's test system");

const FIELDS: Record<Type, Field<Settings>[]> = {
  SANDBOX: [],
  STRIPE: [secret('secretKey', 'Secret key'), secret('webhookSecret', "Webhook's signing secret")],
  RAPYD: [plain('accessKey', 'Access key'), secret('secretKey', 'Secret key'), TEST_MODE],
  TEYA: [
    plain('merchantId', 'Merchant id'),
    plain('gatewayId', 'Gateway id'),
    secret('secretKey', 'Secret key'),
    plain('currency', 'Currency'),
    toggle('useTickets', "Make links with Teya's Ticket API"),
    toggle('partialRefunds', 'Teya has confirmed that it refunds part of a payment'),
    TEST_MODE,
  ],
  STRAUMUR: [
    plain('terminalId', 'Terminal id'),
    secret('apiKey', 'API key'),
    secret('hmacKey', "Webhook's HMAC key"),
    { ...secret('webhookApiKey', "Webhook's API key"), required: false },
    TEST_MODE,
  ],
};

const SANDBOX =
  'Guests then pay on a test page, and their orders are confirmed though no money moves.';

function setUp(type: Type, callbackUrl: string, settings: unknown): void {
  ask<Settings>({
    title: `Set up ${inWords(type)}`,
    says: (
      <>
        It then takes all new payments. Give the provider this address for its webhook:{' '}
        <b className="typed">{callbackUrl}</b>
      </>
    ),
    fields: FIELDS[type],
    initial: settings as Settings,
    button: 'Save and use it',
    submit: (values) => send(SET, { input: { type, [type.toLowerCase()]: values } }),
  });
}

function choose(type: Type | null): void {
  const says = type
    ? 'It takes all new payments.'
    : 'New orders are then confirmed at once, unpaid.';
  ask({
    title: type ? `Use ${inWords(type)}` : 'Stop online payments',
    says: type === 'SANDBOX' ? SANDBOX : says,
    button: type ? 'Use it' : 'Stop them',
    submit: () => send(SET, { input: { type } }),
  });
}

export function PaymentProviders(): ReactNode {
  const { paymentProviders: all } = useData(PROVIDERS);
  const about = all.some(({ isActive }) => isActive)
    ? 'An order holds its places until the guest has paid.'
    : 'With no provider, an order is confirmed at once, unpaid.';
  return (
    <Stack maw={760}>
      <Page title="Online payments" about={about}>
        <Card>
          <Table
            rows={all}
            empty={['There are no providers']}
            columns={[
              {
                title: 'Provider',
                cell: ({ type }) => (
                  <>
                    {inWords(type)}
                    <Small>{type === 'SANDBOX' && 'For trying things out'}</Small>
                  </>
                ),
              },
              {
                title: 'Status',
                cell: (it) =>
                  it.isActive ? (
                    <Tag tone="good">In use</Tag>
                  ) : it.isConfigured ? (
                    'Ready'
                  ) : (
                    'Not set up'
                  ),
              },
            ]}
            menu={{
              nameOf: (it) => inWords(it.type),
              actionsOf: ({ type, isActive, isConfigured, callbackUrl, settings }) => [
                {
                  label: 'Set up',
                  when: FIELDS[type].length > 0,
                  run: () => setUp(type, callbackUrl, settings),
                },
                { label: 'Use it', when: isConfigured && !isActive, run: () => choose(type) },
                {
                  label: 'Stop online payments',
                  when: isActive,
                  isDanger: true,
                  run: () => choose(null),
                },
              ],
            }}
          />
        </Card>
      </Page>
    </Stack>
  );
}
