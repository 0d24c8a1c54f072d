import { build, install } from './set-up.js';

install();
build();
await import('../test/bench/main.js');
