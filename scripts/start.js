import { build, install } from './set-up.js';

install();
build();
// In this process, so that signals reach the server itself.
process.argv.splice(2, 0, 'start');
await import('../dist/cli/main.js');
