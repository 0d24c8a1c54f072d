import {
  activateEnrollment,
  changePlan,
  pauseEnrollment,
  planChange,
  resumeEnrollment,
  terminateEnrollment,
} from '../../../domain/enrollments/change-enrollment.ts';
import { enrollmentInput, planPurchase } from '../../../domain/enrollments/create-enrollment.ts';
import {
  ENROLLMENT_SORTS,
  enrollmentFilter,
  findEnrollment,
  listEnrollments,
} from '../../../domain/enrollments/find-enrollments.ts';
import { reportUsage, usageInput } from '../../../domain/enrollments/report-usage.ts';
import { buyPlan, enroll, withPaymentLinks } from '../../../domain/payments/plan-check-out.ts';
import type * as Row from '../../../platform/database/client.ts';
import { filterArg, idArg, inputArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';
import { Enrollment } from './enrollment.ts';

const EnrollmentConnection = connectionOf(Enrollment);

const UsageReport = builder.objectRef<Row.UsageReport>('UsageReport').implement({
  description: 'Usage that has been counted.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', "The report's id."],
      units: ['Int!', 'How much was used.'],
      reportedAt: ['DateTime!', 'When it arrived, which decides its period.'],
    }),
});

builder.queryFields((t) => ({
  enrollment: t.field({
    type: Enrollment,
    nullable: true,
    description: 'One enrollment. A customer or an API key finds only their own.',
    permission: 'viewOwnOrders',
    args: { enrollmentId: idArg(t, 'The enrollment.') },
    resolve: (_, { enrollmentId }, ctx) => findEnrollment(ctx, enrollmentId),
  }),
  enrollments: t.field({
    type: EnrollmentConnection,
    description: "The workspace's enrollments, newest first.",
    permission: 'viewOrders',
    args: {
      filter: filterArg(t, enrollmentFilter),
      sort: sortArg(t, ENROLLMENT_SORTS),
      ...pageArgs(t),
    },
    resolve: (_, { filter, ...page }, ctx) => listEnrollments(ctx, filter ?? {}, page),
  }),
}));

builder.mutationFields((t) => ({
  createEnrollment: t.field({
    type: Enrollment,
    description:
      "Enrolls in a plan, with its trial. A customer's is INITIAL until it is paid or on trial.",
    permission: 'enroll',
    args: { enrollment: inputArg(t, enrollmentInput) },
    resolve: (_, { enrollment }, ctx) => enroll(ctx, enrollment),
  }),
  terminateEnrollment: t.field({
    type: Enrollment,
    description: 'Ends an enrollment for good. Nothing is refunded. It is safe to repeat.',
    permission: 'enroll',
    args: {
      enrollmentId: idArg(t, 'The enrollment.'),
      atPeriodEnd: t.arg.boolean({
        description: 'Lets the present period run out. Default: it ends now.',
      }),
    },
    resolve: (_, { enrollmentId, atPeriodEnd }, ctx) =>
      withPaymentLinks(ctx, terminateEnrollment(ctx, enrollmentId, atPeriodEnd ?? false)),
  }),
  changeEnrollmentPlan: t.field({
    type: Enrollment,
    description: 'Changes the plan or the quantity, from the next period on.',
    permission: 'enroll',
    args: { enrollmentId: idArg(t, 'The enrollment.'), input: inputArg(t, planChange) },
    resolve: (_, { enrollmentId, input }, ctx) =>
      withPaymentLinks(ctx, changePlan(ctx, enrollmentId, input)),
  }),
}));

const STEPS = [
  ['pauseEnrollment', pauseEnrollment, 'enroll', 'Stops access and renewals until it is resumed.'],
  [
    'resumeEnrollment',
    resumeEnrollment,
    'enroll',
    'Ends a pause, and takes back an ending that has not yet come.',
  ],
  [
    'activateEnrollment',
    activateEnrollment,
    'manageEnrollments',
    "Starts a customer's enrollment without its first payment.",
  ],
] as const;

for (const [name, step, permission, description] of STEPS) {
  builder.mutationField(name, (t) =>
    t.field({
      type: Enrollment,
      description,
      permission,
      args: { enrollmentId: idArg(t, 'The enrollment.') },
      resolve: (_, { enrollmentId }, ctx) => withPaymentLinks(ctx, step(ctx, enrollmentId)),
    }),
  );
}

mutationsOf(Order, 'createOrder').withInput(
  'buyPlan',
  "Enrolls with no trial, and returns the first period's order.",
  planPurchase,
  buyPlan,
);

mutationsOf(UsageReport, 'reportUsage').withInput(
  'reportUsage',
  'Counts usage, which is billed when the period ends.',
  usageInput,
  reportUsage,
);
