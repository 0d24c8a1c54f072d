import { Hono } from 'hono';
import type { Services } from '../../domain/context/context.ts';

export function healthRoutes({ db }: Services): Hono {
  const app = new Hono();
  app.get('/health/live', (c) => c.json({ status: 'live' }));
  app.get('/health/ready', async (c) => {
    const isReady = await db.$executeRaw`SELECT`.then(
      () => true,
      () => false,
    );
    return isReady ? c.json({ status: 'ready' }) : c.json({ status: 'no database' }, 503);
  });
  return app;
}
