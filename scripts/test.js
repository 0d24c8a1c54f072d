import { build, install, run } from './set-up.js';

install();
build();
run('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)], { NODE_ENV: 'test' });
