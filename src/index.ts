export { configureAuditIntegration, createAuditLog } from './adapters/audit/create-audit-log.ts';
export type { AuditInput, AuditLog, AuditLogOptions, AuditQuery } from './adapters/audit/types.ts';
export {
  type AuditRecord,
  OCSF_ACCOUNT_ACTIVITY,
  OCSF_API_ACTIVITY,
  OCSF_AUTH_ACTIVITY,
  OCSF_CLASS,
  OCSF_SEVERITY,
  OCSF_STATUS,
  type Verdict,
} from './domain/audit/ocsf.ts';
export type {
  EnrollmentActions,
  EnrollmentContext,
  EnrollmentPeriod,
  IEnrollmentAdapter,
  OrderConfiguration,
  ProductPlan,
} from './domain/enrollments/adapter-types.ts';
export { EnrollmentAdapter, EnrollmentDirector } from './domain/enrollments/director.ts';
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
