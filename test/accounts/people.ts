// Customers, their mail and their links.
import { randomUUID } from 'node:crypto';
import { hashPassword } from '../../src/platform/crypto.ts';
import { failure } from '../support/fixtures.ts';

export const PASSWORD = 'puffin-lava-moss-17';
export const NEW_PASSWORD = 'geysir-birch-tide-58';
export const HOUR = 3_600_000;

export const newAddress = () => `${randomUUID().slice(0, 8)}@example.com`;

export const bearing = (shop, token) => shop.visitor.with({ authorization: `Bearer ${token}` });

export const codeOf = async (call) => (await failure(call)).code;

export const logIn = async (shop, email, password = PASSWORD) =>
  bearing(shop, await shop.visitor.login({ email, password }));

export const register = (api, email, password = PASSWORD) =>
  api.call('createUser', { input: { email, password } }, '');

export const forgot = (api, email) => api.call('forgotPassword', { email }, '');

export const reset = (shop, token, newPassword = NEW_PASSWORD) =>
  shop.visitor.call('resetPassword', { token, newPassword }, 'token user { email isVerified }');

export const invite = (shop, email, roles = []) =>
  shop.admin.call('enrollUser', { input: { email, roles } });

let passwordHash;

/** A verified account with PASSWORD. It is written directly, since hashing is slow on purpose. */
export async function account(shop, roles = []) {
  passwordHash ??= hashPassword(PASSWORD);
  const [user] = await shop.site.sql(
    `INSERT INTO "User" (id, "workspaceId", email, "passwordHash", roles, "verifiedAt", "createdAt")
     VALUES (gen_random_uuid(), $1, $2, $3, $4, now(), now()) RETURNING id, email`,
    [shop.id, newAddress(), await passwordHash, roles],
  );
  return user;
}

/** The mails to an address, once all is sent, each with its link's `url` and `token`. */
export async function inbox({ site }, email) {
  await site.settle();
  return site.smtp.to(email).map((mail) => {
    const [url, token] = mail.text?.match(/http\S+\?token=([\w-]+)/) ?? [];
    return { ...mail, url, token };
  });
}

export const lastMail = async (shop, email) => (await inbox(shop, email)).at(-1);

export async function resetMail(shop, email) {
  await forgot(shop.visitor, email);
  return lastMail(shop, email);
}
