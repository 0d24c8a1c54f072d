// Only sends. It never asks for updates, so the same bot can serve other programs too.
import { LRUCache } from 'lru-cache';
import { Telegram, TelegramError } from 'telegraf';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { TelegramMessage, TelegramPart } from '../../messaging/message.ts';
import { type FailureOptions, SendFailure, type Transport } from '../../messaging/transport.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { inPieces, MAX_LENGTH, plainTextOf } from './plain-text.ts';

const PARSE_MODES = { PLAINTEXT: undefined, MARKDOWN: 'MarkdownV2', HTML: 'HTML' } as const;

const UNREACHABLE = /chat not found|user not found|peer_id_invalid|deactivated/i;
const BAD_MARKUP = /can't parse|entit(y|ies)|too long/i;

/** What `partsSent` counts. The same message always gives the same list. */
function sendable(parts: TelegramPart[]): TelegramPart[] {
  return parts.flatMap((part) => {
    if (part.type === 'IMAGE' || part.type === 'VIDEO') return [part];
    const shown = plainTextOf(part, { withLinks: false });
    return shown.trim() && shown.length <= MAX_LENGTH ? [part] : inPieces(plainTextOf(part));
  });
}

/** 401 and 404 refuse the bot's token. */
function faultOf({ code, description }: TelegramError): FailureOptions {
  if (code === 401 || code === 404) return { pauses: 'AT_ONCE' };
  if (code === 403) return { final: 'BOUNCED' };
  if (code !== 400) return {};
  return { final: UNREACHABLE.test(description) ? 'BOUNCED' : 'ERROR' };
}

function failureOf(error: unknown, place: string): unknown {
  if (!(error instanceof TelegramError)) return error;
  const seconds = error.parameters?.retry_after;
  return new SendFailure(`Telegram refused ${place}: ${error.description}`, {
    ...faultOf(error),
    wait: seconds && seconds * SECOND,
    httpStatus: error.code,
  });
}

/** Telegraf is typed for a stand-in from before Node had its own signal. */
const optionsWith = (signal: AbortSignal) => ({ signal }) as Parameters<Telegram['callApi']>[2];

export function openTelegram(
  { token }: DispatcherConfig<'TELEGRAM'>,
  { TELEGRAM_API_URL }: Settings,
): Transport<TelegramMessage> {
  const bot = new Telegram(token, { apiRoot: TELEGRAM_API_URL.replace(/\/*$/, '/') });
  /** The new ids of groups that have become supergroups. */
  const moved = new LRUCache<string, string>({ max: 1000 });

  function call(
    chat_id: string,
    { type, content }: TelegramPart,
    signal: AbortSignal,
  ): Promise<unknown> {
    const options = optionsWith(signal);
    if (type === 'IMAGE') return bot.callApi('sendPhoto', { chat_id, photo: content }, options);
    if (type === 'VIDEO') return bot.callApi('sendVideo', { chat_id, video: content }, options);
    const message = { chat_id, text: content, parse_mode: PARSE_MODES[type] };
    return bot.callApi('sendMessage', message, options);
  }

  async function post(to: string, part: TelegramPart, signal: AbortSignal): Promise<void> {
    await call(moved.get(to) ?? to, part, signal).catch((error) => {
      const newId = error instanceof TelegramError && error.parameters?.migrate_to_chat_id;
      if (!newId) throw error;
      moved.set(to, String(newId));
      return call(String(newId), part, signal);
    });
  }

  /** Returns Telegram's objection, where the part had to go as plain text. */
  async function sendPart(
    to: string,
    part: TelegramPart,
    signal: AbortSignal,
  ): Promise<string | undefined> {
    try {
      return void (await post(to, part, signal));
    } catch (error) {
      const isFormatted = part.type === 'MARKDOWN' || part.type === 'HTML';
      if (!(isFormatted && error instanceof TelegramError && BAD_MARKUP.test(error.description)))
        throw error;
      for (const piece of inPieces(plainTextOf(part))) await post(to, piece, signal);
      return error.description;
    }
  }

  return {
    verify: async (signal) => void (await bot.callApi('getMe', {}, optionsWith(signal))),

    async send({ message: { to, parts: written }, signal, partsSent, onPartSent }) {
      const parts = sendable(written);
      if (parts.length === 0) throw new SendFailure('Every message is empty.', { final: 'ERROR' });
      const notes = ['Telegram has put it in the chat.'];
      for (const [index, part] of [...parts.entries()].slice(partsSent)) {
        const place = `message ${index + 1} of ${parts.length}`;
        const objection = await sendPart(to, part, signal).catch((error) => {
          throw failureOf(error, place);
        });
        if (objection) notes.push(`Sent ${place} as plain text (${objection}).`);
        await onPartSent(index + 1);
      }
      if (moved.has(to)) notes.push(`The chat's id is now ${moved.get(to)}.`);
      return { status: 'DELIVERED', detail: notes.join(' ') };
    },
  };
}
