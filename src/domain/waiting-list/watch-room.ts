import { SECOND } from '../../platform/clock.ts';
import { startLoop } from '../../platform/loop.ts';
import type { Services } from '../context/context.ts';
import { makeOffers } from './make-offers.ts';

/** Makes offers as soon as any process frees a place. Returns the function that ends this. */
export function watchRoom(services: Services): () => Promise<void> {
  const { log, signals } = services;
  const loop = startLoop({ name: 'offers', interval: 10 * SECOND, log }, () =>
    makeOffers(services),
  );
  const stopListening = signals.on('freed', loop.wake);
  return () => {
    stopListening();
    return loop.stop();
  };
}
