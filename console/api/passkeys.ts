import { read, send } from './data.ts';
import { graphql } from './graphql.ts';
import { request } from './request.ts';

const LOGIN_OPTIONS = graphql(`mutation LoginOptions { createPasskeyRequestOptions }`);
const NEW_OPTIONS = graphql(`mutation NewOptions { createPasskeyCreationOptions }`);
const LOGIN = graphql(`
  mutation PasskeyLogin($credential: JSON!) { loginWithPasskey(credential: $credential) { expiresAt } }
`);
const ADD = graphql(`
  mutation AddPasskey($credential: JSON!, $name: String) {
    addPasskey(credential: $credential, name: $name) { id }
  }
`);

/** Browsers offer none under an IP address, or over plain HTTP. */
export const hasPasskeys =
  'PublicKeyCredential' in window && !/^[\d.]+$|^\[/.test(location.hostname);

const asJson = (credential: Credential | null): unknown =>
  (credential as PublicKeyCredential).toJSON();

export async function loginWithPasskey(): Promise<void> {
  const options = (await request(LOGIN_OPTIONS)).createPasskeyRequestOptions;
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(
    options as PublicKeyCredentialRequestOptionsJSON,
  );
  await request(LOGIN, { credential: asJson(await navigator.credentials.get({ publicKey })) });
}

export async function addPasskey(name: string): Promise<void> {
  const options = (await read(NEW_OPTIONS)).createPasskeyCreationOptions;
  const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(
    options as PublicKeyCredentialCreationOptionsJSON,
  );
  await send(ADD, { name, credential: asJson(await navigator.credentials.create({ publicKey })) });
}
