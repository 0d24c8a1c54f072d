// From a dispatcher's configuration to the mail library's options.

import type { ServerSmtpConfig, SmtpConfig } from '../../messaging/dispatchers/smtp-config.ts';
import { SECOND } from '../../platform/clock.ts';
import { MAX_MAIL_CONNECTIONS } from '../../platform/config/mail-settings.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { bareHost, isAllowListed, isLoopback } from '../../platform/network/address-rules.ts';
import { connectOutbound } from '../outbound.ts';
import { oauthLogin } from './oauth.ts';

const OPTIONS = {
  pool: true,
  maxRequeues: 0,
  connectionTimeout: 10 * SECOND,
  greetingTimeout: 10 * SECOND,
  socketTimeout: 30 * SECOND,
  disableFileAccess: true,
  disableUrlAccess: true,
} as const;

/** Microsoft 365 refuses a fourth connection to a mailbox. */
const MICROSOFT = { host: /^smtp(-mail)?\.(office365|outlook)\.com$/i, connections: 3 };

/** A workspace's own server: at a public address and over TLS, unless it is allow-listed. */
function guarded(config: SmtpConfig, settings: Settings): object {
  const { host, port = 587, secure, user, pass } = config;
  const allowed = settings.WAYPOST_OUTBOUND_ALLOW;
  return {
    host: bareHost(host),
    port,
    secure: secure ?? port === 465,
    requireTLS: !isAllowListed({ host, port }, allowed),
    auth: user ? { user, pass, ...oauthLogin(config, settings) } : undefined,
    getSocket: (_: unknown, done: (error: unknown, options?: object) => void) =>
      void connectOutbound({ host, port }, allowed).then(
        (connection) => done(null, { connection }),
        done,
      ),
  };
}

/** The server's own: anywhere, but a login goes in the clear only to loopback or a listed host. */
function own(config: ServerSmtpConfig, settings: Settings): object {
  const url = new URL(config.url);
  const oauth = oauthLogin(config, settings);
  const destination = { host: url.hostname, port: Number(url.port || 587) };
  const isSafe =
    isLoopback(url.hostname) || isAllowListed(destination, settings.WAYPOST_OUTBOUND_ALLOW);
  // In the URL, since what stands there outranks every other option.
  if ((url.password || oauth) && !isSafe) url.searchParams.set('requireTLS', 'true');
  return { url: url.href, ...(oauth && { auth: oauth }) };
}

export function mailerOptions(
  config: SmtpConfig | ServerSmtpConfig,
  settings: Settings,
): typeof OPTIONS & { maxConnections: number } {
  const { dkim, microsoft, maxConnections } = config;
  const host = 'url' in config ? new URL(config.url).hostname : config.host;
  const usual =
    microsoft || MICROSOFT.host.test(host) ? MICROSOFT.connections : MAX_MAIL_CONNECTIONS;
  const signing = dkim && {
    dkim: { domainName: dkim.domain, keySelector: dkim.selector, privateKey: dkim.privateKey },
  };
  return {
    ...OPTIONS,
    ...('url' in config ? own(config, settings) : guarded(config, settings)),
    ...signing,
    maxConnections: maxConnections ?? usual,
  };
}
