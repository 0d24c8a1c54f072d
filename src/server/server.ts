// The types of the library's entry. They import nothing that a user would have to install.
import type { Modules } from '../messaging/director/types.ts';
import type { Clock } from '../platform/clock.ts';

/** A user's own code. It runs once the database is ready, before any request or job. */
export type Plugin = (api: { modules: Modules }) => void | Promise<void>;

export interface ServerOptions {
  /** Functions, or paths of modules. A module's default export, if it has one, is called. */
  plugins?: readonly (Plugin | string)[];
  /** The settings, by the names of their environment variables. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** The source of the time. Default: the system's. */
  clock?: Clock;
}

/** What a start made, and nobody can read back later. Empty on later starts. */
export interface FirstStart {
  /** The password is here only if it was generated. */
  admin?: { email: string; password?: string };
  demoApiKey?: string;
}

export interface Server {
  /** Where it listens, such as http://127.0.0.1:4000. */
  url: string;
  firstStart: FirstStart;
  modules: Modules;
  /** Finishes requests and jobs in flight, then stops the embedded Postgres. */
  stop(): Promise<void>;
}
