// package.json runs this with `exec`, because a shell between npm and us would swallow SIGTERM.
// The `||` there is for Windows, which has no `exec`.
import { build, install } from './set-up.js';

install();
build();
// In this process, so that signals reach the server itself.
process.argv.splice(2, 0, 'start');
await import('../dist/cli/main.js');
