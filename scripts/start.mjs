import { build, install } from './steps.mjs';

install();
build();
// The server runs in this process, so that signals sent to `npm start` reach it.
process.argv.splice(2, 0, 'serve');
await import('../dist/cli/main.js');
