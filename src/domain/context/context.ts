import { dayIn } from '../../platform/calendar.ts';
import type { Clock } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import type { Db, Workspace } from '../../platform/database/client.ts';
import type { Signals } from '../../platform/database/signals.ts';
import type { Log } from '../../platform/log.ts';
import type { Meters } from '../../platform/meters.ts';
import { type Actor, SYSTEM } from './actor.ts';

/** What one running server is made of. */
export interface Services {
  db: Db;
  clock: Clock;
  log: Log;
  meters: Meters;
  signals: Signals;
  settings: Settings;
  /** What every encryption key is derived from. */
  secret: string;
  /** Where customers reach this server, with no slash at the end. */
  publicUrl: string;
  /** Present inside a transaction: what to do once it has committed. */
  afterCommit?: (() => void)[];
}

/** Who is acting, for work that needs no workspace. */
export interface ServerContext extends Services {
  actor: Actor;
  workspace: Workspace | null;
  /** The languages that the caller reads, best first. */
  languages: readonly string[];
  /** The caller's IP address, where there is a caller. */
  address?: string;
  /** Guests are told nothing of what is done, as with `notify: false`. */
  isSilent?: boolean;
}

/** Who is acting, and in which workspace. Nearly every domain function starts with one. */
export interface Context extends ServerContext {
  workspace: Workspace;
}

/** The context of work that the server does by itself. */
export function systemContext<W extends Workspace | null>(
  services: Services,
  workspace: W,
): ServerContext & { workspace: W } {
  return { ...services, actor: SYSTEM, workspace, languages: [] };
}

/** In the workspace's zone. */
export function todayOf({ workspace, clock }: Context): string {
  return dayIn(workspace.timeZone, clock.now());
}
