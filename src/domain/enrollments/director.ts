import type { IEnrollmentAdapter, OrderConfiguration, ProductPlan } from './adapter-types.ts';

/** What an adapter starts from: it takes no plan and bills nothing, and has the usual access. */
export const EnrollmentAdapter: IEnrollmentAdapter = {
  key: '',
  version: '1.0.0',
  label: '',
  isActivatedFor: () => false,
  actions: ({ enrollment: { periods, dueAt }, now }) => ({
    isValidForActivation: async () =>
      periods.some(({ start, end, isCovered }) => start <= now && now < end && isCovered),
    isOverdue: async () => dueAt !== undefined && dueAt <= now,
    configurationForOrder: async () => null,
  }),
};

function oneLine(productId: string, quantity: number): OrderConfiguration {
  return { orderPositionTemplates: [{ productId, quantity }] };
}

const LICENSED: IEnrollmentAdapter = {
  ...EnrollmentAdapter,
  key: 'waypost.enrollments.licensed',
  label: 'Licensed',
  isActivatedFor: (plan) => plan.usageCalculationType === 'LICENSED',
  actions: (context) => ({
    ...EnrollmentAdapter.actions(context),
    configurationForOrder: async () =>
      oneLine(context.enrollment.productId, context.enrollment.quantity),
  }),
};

const METERED: IEnrollmentAdapter = {
  ...EnrollmentAdapter,
  key: 'waypost.enrollments.metered',
  label: 'Metered',
  isActivatedFor: (plan) => plan.usageCalculationType === 'METERED',
  actions: (context) => ({
    ...EnrollmentAdapter.actions(context),
    configurationForOrder: async ({ period }) =>
      period.end <= context.now ? oneLine(context.enrollment.productId, period.usage) : null,
  }),
};

const registered = new Map<string, IEnrollmentAdapter>();

/** How enrollments are billed, in every workspace of this process. */
export const EnrollmentDirector = {
  /** It goes before the built-in adapters, and before those registered earlier. */
  registerAdapter(adapter: IEnrollmentAdapter): void {
    if (
      !adapter?.key ||
      typeof adapter.isActivatedFor !== 'function' ||
      typeof adapter.actions !== 'function'
    )
      throw new TypeError(
        'registerAdapter takes an object with a key, isActivatedFor and actions.',
      );
    registered.set(adapter.key, adapter);
  },

  getAdapters(): IEnrollmentAdapter[] {
    return [...[...registered.values()].reverse(), METERED, LICENSED];
  },
};

export function adapterFor(plan: ProductPlan): IEnrollmentAdapter {
  return EnrollmentDirector.getAdapters().find((it) => it.isActivatedFor(plan)) ?? LICENSED;
}

export function isBuiltIn(adapter: IEnrollmentAdapter): boolean {
  return adapter === LICENSED || adapter === METERED;
}
