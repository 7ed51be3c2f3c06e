// Serves from the source. A change restarts the server, or rebuilds the page. Arguments go to `deckwise serve`.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { generateClient, generatePageTypes, install, root } from './steps.mjs';

install();
generateClient();
generatePageTypes();
// The watched bundles replace the built ones, so the next build must not be skipped.
fs.rmSync(path.join(root, 'dist/.stamp'), { force: true });

// What only the threads load is watched too.
const serve = ['watch', '--clear-screen=false', '--include=src/core/**', 'src/cli/main.ts', 'serve'];
const children = [
  ['scripts/web.mjs', '--watch'],
  ['node_modules/tsx/dist/cli.mjs', ...serve, ...process.argv.slice(2)],
].map((args) => spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'inherit', 'inherit'] }));

const stop = () => children.forEach((child) => child.kill('SIGTERM'));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
for (const child of children) child.on('exit', stop);
