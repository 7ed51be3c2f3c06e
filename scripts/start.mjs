import { build, install } from './steps.mjs';

const shellPid = process.ppid;
install();
build();
// npm passes a SIGTERM to its shell, which ends without passing it on. Left alone, the server would keep its folder.
const orphanWatch = setInterval(() => {
  if (process.ppid === shellPid || !process.env.npm_lifecycle_event) return;
  clearInterval(orphanWatch);
  process.kill(process.pid, 'SIGTERM');
}, 200).unref();
process.argv.splice(2, 0, 'serve');
await import('../dist/cli/main.js');
