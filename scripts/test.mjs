// The passes behind npm's test scripts. Other arguments go to jest.
import { spawnSync } from 'node:child_process';
import { build, generateClient, install, root } from './steps.mjs';

const PASSES = {
  default: { built: true },
  // These folders have no storage and no long tests, so they gain nothing from a second pass.
  '--postgres': {
    built: true,
    before: ['--require', 'tsx/cjs', 'scripts/with-postgres.ts', process.execPath],
    jest: ['--testPathIgnorePatterns=test/core/(model|weather|solvers|formats)/'],
  },
  '--unit': {
    jest: ['--roots=test/core', '--testNamePattern=^(?!.*\\(sample data\\))'],
    env: { DECKWISE_TEST_UNIT: '1', DECKWISE_TEST_DEPTH: process.env.DECKWISE_TEST_DEPTH ?? '0.25' },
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
