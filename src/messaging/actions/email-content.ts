import type { Action } from '../../platform/database/client.ts';
import { type Reader, tagOf } from '../../platform/languages/reader.ts';
import { translationFor } from '../../platform/languages/translations.ts';
import type { EmailContent } from './content-input.ts';
import { letterOf, type MailName } from './letters.ts';
import { managedActionOf } from './managed.ts';

/** The first that there is of: the reader's translation, the action's own text, the built-in one. */
export function emailContentOf(reader: Reader, action: Action): EmailContent {
  const own = action.content as Partial<EmailContent>;
  const managed = managedActionOf(action);
  const builtIn = managed && letterOf(reader, action.code as MailName, managed.blocks);
  const content = {
    subject: '',
    ...builtIn,
    // The built-in text part would not match the operator's own HTML.
    text: own.html === undefined ? builtIn?.text : undefined,
    attachments: managed?.attachments,
    ...own,
  };
  // Our text in the reader's language comes before the operator's in their second one.
  const wanted =
    builtIn && own.html === undefined ? reader.languages.indexOf(tagOf(reader)) + 1 : undefined;
  const languages = reader.languages.slice(0, wanted);
  const translation = translationFor({ ...reader, languages }, own.translations);
  const { subject = content.subject, html, text } = translation ?? {};
  return { ...content, subject, ...((html ?? text) !== undefined && { html, text }) };
}
