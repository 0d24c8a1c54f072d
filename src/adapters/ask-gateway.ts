import { request } from 'undici';
import { waitIn } from '../messaging/deliveries/retry-delays.ts';

export interface GatewayReply {
  body: string;
  httpStatus: number;
  wait?: number;
}

/** A root may be given with or without its final slash. */
export const addressAt = (root: string, path = ''): string => root.replace(/\/*$/, '/') + path;

/** Undefined for what is not JSON, such as a proxy's error page. */
export function jsonOf(text: string | Buffer): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return undefined;
  }
}

/** `root` comes from the server's settings, never from a workspace, so it needs no guard. */
export async function askGateway(
  root: string,
  path: string,
  options: Parameters<typeof request>[1],
): Promise<GatewayReply> {
  const { statusCode, headers, body } = await request(addressAt(root, path), options);
  return {
    body: await body.text(),
    httpStatus: statusCode,
    wait: waitIn([headers['retry-after']].flat()[0], new Date()),
  };
}
