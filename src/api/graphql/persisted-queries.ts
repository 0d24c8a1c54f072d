// Automatic persisted queries: a client sends a document's hash, and its text only when asked.
import { useAPQ } from '@graphql-yoga/plugin-apq';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { sha256 } from '../../platform/crypto.ts';

/** Anyone may store a document, so they are counted by length. A longer one runs, and is not kept. */
const MAX_CHARACTERS = { all: 4_000_000, each: 100_000 };
const COST_OF_AN_ENTRY = 200;

export function persistedQueries(): Plugin {
  const texts = new LRUCache<string, string>({
    maxSize: MAX_CHARACTERS.all,
    maxEntrySize: MAX_CHARACTERS.each + COST_OF_AN_ENTRY,
    sizeCalculation: (text) => text.length + COST_OF_AN_ENTRY,
  });
  const { onParams } = useAPQ({
    store: texts,
    hash: (text) => sha256(text),
    // A miss is a step of the protocol, and should not show as a failed request.
    responseConfig: { forceStatusCodeOk: true },
  });
  return {
    onParams(event) {
      // Yoga checks the parameters only after this, and refuses what is passed over here.
      const { extensions, query } = event.params ?? {};
      if (extensions?.persistedQuery && typeof (query ?? '') === 'string') return onParams?.(event);
    },
  };
}
