// Every fixed word that a guest reads. A new language is a copy of en.json, and a line here.
import de from './de.json' with { type: 'json' };
import en from './en.json' with { type: 'json' };
import es from './es.json' with { type: 'json' };
import fr from './fr.json' with { type: 'json' };
import is from './is.json' with { type: 'json' };

export type Catalogue = typeof en;

export const CATALOGUES = { en, is, de, fr, es } satisfies Record<string, Catalogue>;

export type Language = keyof typeof CATALOGUES;

export const LANGUAGES = Object.keys(CATALOGUES) as Language[];
