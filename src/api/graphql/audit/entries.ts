import { auditFilter, type ListedEntry, listAuditEntries } from '../../../domain/audit/entries.ts';
import { OCSF_STATUS } from '../../../domain/audit/ocsf.ts';
import { userIdOf } from '../../../domain/audit/record.ts';
import { filterArg, pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { connectionOf } from '../core/connection.ts';

export const AuditEntry = builder.objectRef<ListedEntry>('AuditEntry').implement({
  description: 'One entry of the audit log.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "Its number in the server's one chain." }),
    time: t.field({
      type: 'DateTime',
      description: 'When it happened.',
      resolve: ({ time }) => new Date(time),
    }),
    event: t.string({
      description: 'The event that it was made from, such as USER_LOGGED_IN.',
      resolve: ({ metadata }) => metadata.event_code ?? '',
    }),
    classUid: t.exposeInt('class_uid', { description: 'Its OCSF class: 3001, 3002 or 6003.' }),
    activityId: t.exposeInt('activity_id', { description: 'Its activity within that class.' }),
    severityId: t.exposeInt('severity_id', { description: '1 for a success, 4 for a failure.' }),
    success: t.boolean({
      description: 'False for a failure or a denial.',
      resolve: (entry) => entry.status_id === OCSF_STATUS.SUCCESS,
    }),
    userId: t.id({
      nullable: true,
      description: 'The user whom it concerns.',
      resolve: userIdOf,
    }),
    actorId: t.id({
      nullable: true,
      description: 'The user or API key that acted.',
      resolve: ({ actor }) => actor?.user.uid,
    }),
    remoteAddress: t.string({
      nullable: true,
      description:
        "The caller's IP address, for a login, a denial, a refund or an export, until erased.",
      resolve: (entry) => entry.src_endpoint?.ip,
    }),
    record: t.field({
      type: 'JSON',
      description: 'The whole OCSF record.',
      resolve: ({ id: _, ...record }) => record,
    }),
  }),
});

const AuditEntryConnection = connectionOf(AuditEntry);

builder.queryField('auditEntries', (t) =>
  t.field({
    type: AuditEntryConnection,
    description: "The workspace's audit entries, newest first.",
    permission: 'viewAuditLog',
    args: { filter: filterArg(t, auditFilter), ...pageArgs(t) },
    resolve: (_, { filter, ...page }, ctx) => listAuditEntries(ctx, filter ?? {}, page),
  }),
);
