// The passes behind npm's test scripts. Other arguments go to jest.
import { spawnSync } from 'node:child_process';
import { build, generateClient, install, root } from './steps.mjs';

/** A quarter of the random problems. The PostgreSQL pass tries them all. */
const QUICK = { DECKWISE_TEST_DEPTH: process.env.DECKWISE_TEST_DEPTH ?? '0.25' };

const PASSES = {
  default: { built: true, env: QUICK },
  '--postgres': {
    built: true,
    before: ['--require', 'tsx/cjs', 'scripts/with-postgres.ts', process.execPath],
  },
  '--unit': {
    jest: ['--roots=test/core', '--testNamePattern=^(?!.*\\(sample data\\))'],
    env: { ...QUICK, DECKWISE_TEST_UNIT: '1' },
  },
  // Jest watches only its roots.
  '--watch': { jest: ['--watch', '--roots=test', '--roots=src'] },
};

const given = process.argv.slice(2);
const { built, before = [], jest = [], env } = Object.hasOwn(PASSES, given[0]) ? PASSES[given.shift()] : PASSES.default;
install();
if (built) build();
else generateClient();
// PGlite loads its WebAssembly by dynamic import, which jest allows only with this flag.
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const { status } = spawnSync(
  process.execPath,
  [...before, ...flags, 'node_modules/jest/bin/jest.js', ...given, ...jest],
  {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, ...env, DECKWISE_TEST_BUILT: built ? '1' : '' },
  },
);
process.exitCode = status ?? 1;
