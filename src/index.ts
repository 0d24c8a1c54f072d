export { MessagingDirector } from './messaging/director/registry.ts';
export type {
  Modules,
  TemplateInput,
  TemplateResolver,
  Work,
  WorkItem,
} from './messaging/director/types.ts';
export type { Clock } from './platform/clock.ts';
export { StartupError } from './platform/errors.ts';
export { createServer } from './server/create-server.ts';
export type { FirstStart, Plugin, Server, ServerOptions } from './server/server.ts';
