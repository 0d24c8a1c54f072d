// Postgres refuses to run as root. Started by root, it runs as the unprivileged user `nobody`.

export interface Account {
  uid: number;
  gid: number;
}

const NOBODY = 65534;

/** The account to run Postgres under, where that is not our own. */
export const postgresAccount: Account | undefined =
  process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
