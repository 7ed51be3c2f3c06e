import { spawnSync } from 'node:child_process';
import { build, install, root } from './steps.mjs';

install();
build();
// PGlite loads its WebAssembly by dynamic import, which jest allows only with this flag.
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const jest = spawnSync(process.execPath, [...flags, 'node_modules/jest/bin/jest.js', ...process.argv.slice(2)], {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, DECKWISE_TEST_BUILT: '1' },
});
process.exitCode = jest.status ?? 1;
