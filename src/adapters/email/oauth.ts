// OAuth2 logins. The mail library gets Google's tokens itself, from a refresh token or a service
// account. It knows no client credentials, so Microsoft's are fetched here. Microsoft's refresh
// tokens are of no use: each is replaced when it is used, and the library keeps only the first.
import { z } from 'zod';
import type { ServerSmtpConfig, SmtpConfig } from '../../messaging/dispatchers/smtp-config.ts';
import { SECOND } from '../../platform/clock.ts';
import { readServiceAccount } from '../../platform/config/credentials.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { askGateway, jsonOf } from '../ask-gateway.ts';

const TIME_LIMIT = 10 * SECOND;

const granted = z.object({ access_token: z.string(), expires_in: z.coerce.number() });
const refused = z.object({ error: z.string(), error_description: z.string().default('') });

async function microsoftToken(
  { tenantId, clientId, clientSecret }: NonNullable<SmtpConfig['microsoft']>,
  loginUrl: string,
): Promise<z.output<typeof granted>> {
  const { body, httpStatus } = await askGateway(loginUrl, `${tenantId}/oauth2/v2.0/token`, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: String(
      new URLSearchParams({
        grant_type: 'client_credentials',
        client_id: clientId,
        client_secret: clientSecret,
        scope: 'https://outlook.office365.com/.default',
      }),
    ),
    signal: AbortSignal.timeout(TIME_LIMIT),
  });
  const token = granted.safeParse(jsonOf(body)).data;
  if (token) return token;
  const fault = refused.safeParse(jsonOf(body)).data;
  const cause = fault ? `${fault.error} ${fault.error_description}` : `HTTP ${httpStatus}`;
  throw new Error(`Microsoft gave no token: ${cause}`);
}

type Provided = (error: unknown, token?: string, expiresAt?: number) => void;

/** The library's `auth`, less the user. Each new connection gets a token of its own. */
export function oauthLogin(
  { microsoft, google, googleServiceAccount }: SmtpConfig | ServerSmtpConfig,
  { MICROSOFT_LOGIN_URL, GOOGLE_TOKEN_URL }: Settings,
): object | undefined {
  if (microsoft) {
    const provisionCallback = (_user: string, _renew: boolean, done: Provided): void =>
      void microsoftToken(microsoft, MICROSOFT_LOGIN_URL).then(
        (it) => done(null, it.access_token, Date.now() + it.expires_in * SECOND),
        // The library writes on the error, which one from a time limit does not allow.
        (error) => done(new Error(error.message)),
      );
    return { type: 'OAuth2', provisionCallback };
  }
  const common = { type: 'OAuth2', accessUrl: GOOGLE_TOKEN_URL, requestTimeout: TIME_LIMIT };
  if (!googleServiceAccount) return google && { ...common, ...google };
  const { email, key } = readServiceAccount(googleServiceAccount);
  const privateKey = key.export({ type: 'pkcs8', format: 'pem' });
  return { ...common, serviceClient: email, privateKey };
}
