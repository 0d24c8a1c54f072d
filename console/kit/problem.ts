// A failure in words, and the field that it is about.
import { notifications } from '@mantine/notifications';
import { ApiError } from '../api/request.ts';

/** The server says "client.email: is not an email address." Beside its field, the rest is enough. */
export function besideField({ message, field }: ApiError): string {
  const rest = message.startsWith(`${field}: `) ? message.slice(`${field}: `.length) : message;
  return rest
    .replace(/^(is|must|has|may|cannot|applies|needs|holds)\b/, 'This $1')
    .replace(/^./, (it) => it.toUpperCase());
}

export function wordsFor(error: unknown): string {
  if (error instanceof ApiError)
    return error.code === 'NOT_AUTHORIZED' ? 'Your role does not allow this.' : error.message;
  return error instanceof Error ? error.message : String(error);
}

export function tell(message: string): void {
  notifications.show({ message, role: 'status' });
}

export function tellFailure(error: unknown): void {
  notifications.show({ message: wordsFor(error), color: 'red', autoClose: 10_000 });
}
