// The types with which a user's own code decides on access and billing. They import nothing.

export interface ProductPlan {
  usageCalculationType: 'LICENSED' | 'METERED';
  billingInterval: string;
  billingIntervalCount: number;
  graceDays?: number;
}

export interface EnrollmentPeriod {
  start: Date;
  /** The first instant that is no longer in it. */
  end: Date;
  isTrial: boolean;
  orderId?: string;
  /** The units that were reported in it. */
  usage: number;
  /** False while its order is unpaid with no grace left, or is cancelled. */
  isCovered: boolean;
}

export interface EnrollmentView {
  _id: string;
  status: string;
  productId: string;
  /** The client's id. */
  userId: string;
  quantity: number;
  currency: string;
  /** The latest 100, oldest first. */
  periods: EnrollmentPeriod[];
  /** When the grace ends for the oldest order that is unpaid. */
  dueAt?: Date;
}

export interface OrderConfiguration {
  period?: unknown;
  /** Kept in the data of ENROLLMENT_PERIOD_BILLED. */
  orderContext?: Record<string, unknown>;
  /** Each is a plan product of the workspace, at its price times the quantity. */
  orderPositionTemplates: {
    quantity: number;
    productId: string;
    originalProductId?: string;
    /** Shown on the order's line. */
    configuration?: { key: string; value: string }[];
  }[];
}

export interface EnrollmentModules {
  orders: {
    findOrder(
      query: OrderQuery,
    ): Promise<{ _id: string; status: string; [more: string]: unknown } | null>;
  };
}

/** By id, or an enrollment's oldest order; with `created: -1`, its newest. */
export type OrderQuery = { orderId?: string; enrollmentId?: string; sort?: { created?: number } };

export interface EnrollmentContext {
  enrollment: EnrollmentView;
  modules: EnrollmentModules;
  /** By the server's clock. */
  now: Date;
}

export interface EnrollmentActions {
  /** Whether the holder has access. It is asked only while the enrollment is ACTIVE. */
  isValidForActivation(): Promise<boolean>;
  /** While this is true, the enrollment is paused. */
  isOverdue(): Promise<boolean>;
  /** Asked when a period starts and, if that gave nothing to bill, once more when it ends. */
  configurationForOrder(context: { period: EnrollmentPeriod }): Promise<OrderConfiguration | null>;
}

export interface IEnrollmentAdapter {
  key: string;
  version: string;
  label: string;
  isActivatedFor(productPlan: ProductPlan): boolean;
  actions(context: EnrollmentContext): EnrollmentActions;
}
