// package.json runs this with `exec`, because a shell between npm and us would swallow SIGTERM.
// Windows has no `exec`, and gets a command of its own. That one comes first, and fails anywhere
// else, since npm adds the user's arguments to the last.
import { build, install } from './set-up.js';

const isForWindows = process.argv[2] === '--on-windows';
if (isForWindows && process.platform !== 'win32') process.exit(1);

install();
build();
// In this process, so that signals reach the server itself.
process.argv.splice(2, isForWindows ? 1 : 0, 'start');
await import('../dist/cli/main.js');
