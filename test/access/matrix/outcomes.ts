// What each outsider gets, written by hand and never read from a declared permission.
//
//   ok      It works.
//   denied  NOT_AUTHORIZED, 401 or 403.
//   hidden  NOT_FOUND, 404, null or nothing.
//   Anything else is an error's code, or a status.
//
// A row is `[outcomes, arguments, options]`. The arguments are made from the ids in world.ts, and a
// list of them makes several calls. The options:
//
//   by       Who makes the control, the same call as the owner. Default: the administrator.
//   gets     What the control gets, where the fixture's state or a missing proof rules out `ok`.
//   mixed    What else than `hidden` the rival may get for one of the victim's ids among their own.
//   session  Users log in for it, since an access token will not do.

export const OUTSIDERS = ['anonymous', 'customer', 'key', 'rival'];

export function outcomes(words: string) {
  return Object.fromEntries(words.split(' ').map((word, index) => [OUTSIDERS[index], word]));
}

/** The rival administrator is served in their own workspace, where the victim's ids are unknown. */
export const STAFF = outcomes('denied denied denied ok');
export const STAFF_BY_ID = outcomes('denied denied denied hidden');
export const OPEN = outcomes('ok ok ok ok');
export const OPEN_BY_ID = outcomes('ok ok ok hidden');
export const USERS = outcomes('denied ok denied ok');
export const OWNER = outcomes('denied hidden denied hidden');
/** Like OWNER, for what an API key can own too. */
export const HOLDER = outcomes('denied hidden hidden hidden');
export const SERVER = outcomes('denied denied denied denied');
export const NOBODY = outcomes('hidden hidden hidden hidden');

/** For a call that takes a proof, such as a link's token, and is given a false one. */
export const allGet = (code: string) => outcomes(OUTSIDERS.map(() => code).join(' '));
