// Who is logged in, and to which workspace.
import { graphql, type Permission, type ResultOf } from './graphql.ts';
import { chooseWorkspace, chosenWorkspace, hasCode, request } from './request.ts';
import { Store } from './store.ts';

const ME = graphql(`query Me { me { id email firstName lastName roles } }`);

const WORKSPACES = graphql(`query Workspaces { workspaces { slug name } }`);

const WORKSPACE = graphql(`
  query Workspace { me { permissions } workspace { id slug name currency timeZone language } }
`);

export interface Session {
  user: NonNullable<ResultOf<typeof ME>['me']>;
  permissions: readonly Permission[];
  /** Null for a server's administrator who has made none yet. */
  workspace: ResultOf<typeof WORKSPACE>['workspace'] | null;
  /** Those that a server's administrator can switch to. */
  workspaces: ResultOf<typeof WORKSPACES>['workspaces'];
}

export const session = new Store<Session | null>(null);

/** True while a login has run out under a screen, which stays as it is. */
export const isLoginDue = new Store(false);

export async function currentUser(): Promise<Session['user'] | null> {
  try {
    return (await request(ME)).me;
  } catch (error) {
    if (hasCode(error, 'INVALID_CREDENTIALS')) return null;
    // The workspace that was chosen last is gone, or is not this user's.
    if (!chosenWorkspace() || !hasCode(error, 'NOT_FOUND', 'NOT_AUTHORIZED')) throw error;
    chooseWorkspace('');
    return currentUser();
  }
}

/** Null where nobody is logged in. */
export async function readSession(): Promise<Session | null> {
  const user = await currentUser();
  if (!user) return null;
  const isOfServer = user.roles.includes('SERVER_ADMIN');
  const { workspaces } = isOfServer ? await request(WORKSPACES) : { workspaces: [] };
  if (isOfServer && !chosenWorkspace()) {
    if (!workspaces[0]) return { user, permissions: [], workspace: null, workspaces };
    chooseWorkspace(workspaces[0].slug);
  }
  const { me, workspace } = await request(WORKSPACE);
  return { user, permissions: me?.permissions ?? [], workspace, workspaces };
}

export function workspace(): NonNullable<Session['workspace']> {
  const found = session.get()?.workspace;
  if (!found) throw new Error('No workspace is open.');
  return found;
}

/** Whether the user holds all of these. */
export function may(...needed: Permission[]): boolean {
  return needed.every((it) => session.get()?.permissions.includes(it));
}

export function whenLoggedInAgain(): Promise<void> {
  isLoginDue.set(true);
  return new Promise((resolve) => {
    const stop = isLoginDue.watch(() => {
      if (isLoginDue.get()) return;
      stop();
      resolve();
    });
  });
}

/** A new page holds nothing of the last user's or workspace's. */
export const startAnew = (): void => location.assign(document.baseURI);

export function switchTo(slug: string): void {
  chooseWorkspace(slug);
  startAnew();
}
