import { request } from 'undici';
import { waitIn } from '../messaging/deliveries/retry-delays.ts';

export interface GatewayReply {
  body: string;
  httpStatus: number;
  wait?: number;
}

/** `root` comes from the server's settings, never from a workspace, so it needs no guard. */
export async function askGateway(
  root: string,
  path: string,
  options: Parameters<typeof request>[1],
): Promise<GatewayReply> {
  const { statusCode, headers, body } = await request(root.replace(/\/*$/, '/') + path, options);
  return {
    body: await body.text(),
    httpStatus: statusCode,
    wait: waitIn([headers['retry-after']].flat()[0], new Date()),
  };
}
