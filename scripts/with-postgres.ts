// Runs a command with TEST_DATABASE_URL naming a throwaway PostgreSQL server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startCluster } from '../test/support/cluster';

async function main([command, ...args]: string[]) {
  if (!command) throw new Error('Usage: tsx scripts/with-postgres.ts COMMAND [ARGUMENT…]');
  const cluster = await startCluster();
  try {
    const child = spawn(command, args, { stdio: 'inherit', env: { ...process.env, TEST_DATABASE_URL: cluster.url } });
    // Outliving the command lets this process remove the cluster.
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
    process.exitCode = (await once(child, 'exit'))[0] ?? 1;
  } finally {
    await cluster.remove();
  }
}

void main(process.argv.slice(2));
