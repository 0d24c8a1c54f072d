import { Alert, Group, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { hasPasskeys, loginWithPasskey } from '../api/passkeys.ts';
import { chooseWorkspace, chosenWorkspace, hasCode, request } from '../api/request.ts';
import { readSession, type Session } from '../api/session.ts';
import { ActionButton } from '../kit/actions.tsx';
import type { Field } from '../kit/field.tsx';
import { Form } from '../kit/form.tsx';

const LOGIN = graphql(`
  mutation Login($email: String!, $password: String!) {
    loginWithPassword(email: $email, password: $password) { expiresAt }
  }
`);
const FORGOT = graphql(`mutation Forgot($email: String!) { forgotPassword(email: $email) }`);
const ONLY_WORKSPACE = graphql(`query OnlyWorkspace { workspace { slug } }`);

interface Credentials {
  email: string;
  password: string;
  workspace: string | null;
}

const NO_COOKIE =
  'Your login was right, but the browser did not keep its cookie. Open the console over HTTPS, ' +
  'or on a trusted network start Waypost with WAYPOST_COOKIE_INSECURE=true.';

async function hasSeveralWorkspaces(): Promise<boolean> {
  if (chosenWorkspace()) return true;
  return request(ONLY_WORKSPACE).then(
    () => false,
    (error) => hasCode(error, 'WORKSPACE_REQUIRED'),
  );
}

export function Login(props: { email?: string | null; enter(session: Session): void }): ReactNode {
  const [step, setStep] = useState<'login' | 'forgot' | 'sent'>('login');
  const several = useQuery({
    queryKey: ['several'],
    queryFn: hasSeveralWorkspaces,
    staleTime: 'static',
  });
  const asksWorkspace = Boolean(several.data) && !props.email;
  const fields: Field<Credentials>[] = [
    { name: 'email', label: 'Email', kind: 'email', required: true, autoComplete: 'username' },
    {
      name: 'password',
      label: 'Password',
      kind: 'password',
      required: true,
      autoComplete: 'current-password',
      when: step === 'login',
    },
    {
      name: 'workspace',
      label: 'Workspace',
      help: "Its short name. The server's administrator needs none.",
      when: asksWorkspace,
    },
  ];

  async function enter(): Promise<void> {
    const session = await readSession();
    if (!session) throw new Error(NO_COOKIE);
    props.enter(session);
  }

  async function submit({ email, password, workspace }: Credentials): Promise<void> {
    if (asksWorkspace) chooseWorkspace(encodeURIComponent(workspace?.trim().toLowerCase() ?? ''));
    if (step === 'login') return request(LOGIN, { email, password }).then(enter);
    await request(FORGOT, { email });
    setStep('sent');
  }

  return (
    <Stack gap="md">
      {step === 'sent' ? (
        <Alert role="status">
          If that address has an account, a link to choose a new password is on its way. It works
          for an hour.
        </Alert>
      ) : (
        <Form
          fields={fields}
          initial={{
            email: props.email,
            workspace: new URLSearchParams(location.search).get('workspace') ?? chosenWorkspace(),
          }}
          button={step === 'login' ? 'Log in' : 'Mail me a link'}
          submit={submit}
          beside={
            hasPasskeys &&
            step === 'login' && (
              <ActionButton
                action={{ label: 'Use a passkey', run: () => loginWithPasskey().then(enter) }}
              />
            )
          }
        />
      )}
      <Group fz="sm">
        <button
          type="button"
          className="link"
          onClick={() => setStep(step === 'login' ? 'forgot' : 'login')}
        >
          {step === 'login' ? 'Forgot your password?' : 'Back to the login'}
        </button>
      </Group>
    </Stack>
  );
}
