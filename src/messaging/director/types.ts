// The types with which a user's own code makes messages. They import only other such types.
import type { OrderQuery } from '../../domain/enrollments/adapter-types.ts';

export interface EmailAttachment {
  filename: string;
  contentType?: string;
  /** One of these three: a file on the server, the content itself, or a public HTTPS address. */
  path?: string;
  content?: string | Uint8Array;
  href?: string;
  /** Of `content`, where that is text. Default utf8. */
  encoding?: 'base64' | 'utf8';
}

export interface EmailInput {
  /** `shop@example.com` or `Shop <shop@example.com>`. Default: the workspace. */
  from?: string;
  /** Each recipient gets a mail of their own. */
  to: string | string[];
  cc?: string | string[];
  bcc?: string | string[];
  replyTo?: string;
  subject: string;
  text?: string;
  html?: string;
  attachments?: EmailAttachment[];
  /** Adds a pixel that tells when it is opened. */
  trackOpens?: boolean;
}

/** One message. SMS goes through whichever SMS dispatcher matches; the next three name one kind. */
export type WorkItem =
  | { type: 'EMAIL'; input: EmailInput }
  | {
      type: 'SMS' | 'TWILIO' | 'BULKGATE' | 'BUDGETSMS' | 'TELEGRAM';
      input: { to: string; text: string };
    };

export interface TemplateInput {
  orderId?: string;
  /** A client's or a user's id. */
  userId?: string;
  locale?: string;
  [more: string]: unknown;
}

export type Work = ({ type: 'MESSAGE'; input: TemplateInput & { template: string } } | WorkItem) & {
  /** How often to try again after a failure. For MESSAGE: a failure of its function. */
  retries?: number;
  /** A workspace's slug. Needed only with several workspaces, and no order or user to tell by. */
  workspace?: string;
};

/** The order as a webhook has it, under these further names too. */
export interface OrderView {
  _id: string;
  orderNumber: string;
  userId: string;
  status: string;
  pricing: { total: string; currency: string };
  [more: string]: unknown;
}

export interface UserView {
  _id: string;
  emails: { address: string }[];
  profile: { phoneMobile?: string; address?: { firstName: string; lastName: string } };
}

export interface Modules {
  orders: { findOrder(query: OrderQuery): Promise<OrderView | null> };
  users: {
    findUserById(userId: string): Promise<UserView | null>;
    primaryEmail(user: UserView): { address: string } | undefined;
    /** A bearer token for the user with this address. `workspace` is a slug. */
    createAccessToken(
      email: string,
      options?: { name?: string; days?: number; workspace?: string },
    ): Promise<{ token: string }>;
  };
  worker: { addWork(work: Work): Promise<{ _id: string }> };
  messaging: {
    /** What the action with this code would send from its own templates. */
    renderAction(code: string, input: TemplateInput): Promise<WorkItem[]>;
  };
}

export type TemplateResolver<Input = TemplateInput> = (
  input: Input,
  api: { modules: Modules },
) => WorkItem[] | Promise<WorkItem[]>;
