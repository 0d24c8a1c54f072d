import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { cache } from './api/data.ts';
import { colours, theme } from './kit/theme.ts';
import { Gate } from './shell/gate.tsx';

createRoot(document.getElementById('root') as HTMLElement).render(
  <MantineProvider theme={theme} cssVariablesResolver={colours} forceColorScheme="light">
    <QueryClientProvider client={cache}>
      <Router base={new URL(document.baseURI).pathname.slice(0, -1)}>
        <Gate />
      </Router>
      <Notifications position="bottom-center" />
    </QueryClientProvider>
  </MantineProvider>,
);
