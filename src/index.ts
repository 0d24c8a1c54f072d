export type { Clock } from './platform/clock.ts';
export { StartupError } from './platform/errors.ts';
export { createServer } from './server/create-server.ts';
export type { FirstStart, Server, ServerOptions } from './server/server.ts';
