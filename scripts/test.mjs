import { spawnSync } from 'node:child_process';
import { build, install, root } from './steps.mjs';

install();
build();
// PGlite loads its WebAssembly by dynamic import, which jest allows only with this flag.
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const given = process.argv.slice(2);
const withPostgres = given[0] === '--postgres';
// These folders have no storage and no long tests, so they gain nothing from a second pass.
const paths =
  withPostgres && given.length === 1
    ? ['--testPathIgnorePatterns', 'test/core/(model|weather|solvers|formats)/']
    : given.slice(withPostgres ? 1 : 0);
const cluster = withPostgres ? ['--require', 'tsx/cjs', 'scripts/with-postgres.ts', process.execPath] : [];
const jest = spawnSync(process.execPath, [...cluster, ...flags, 'node_modules/jest/bin/jest.js', ...paths], {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, DECKWISE_TEST_BUILT: '1' },
});
process.exitCode = jest.status ?? 1;
