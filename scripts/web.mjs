// Bundles everything that a browser loads, so that no page needs another host.
// `node scripts/web.mjs page` builds that bundle alone. `--watch` adds source maps, and builds again at each change.
import { build, context } from 'esbuild';
import fs from 'node:fs';

/** The map fetches these when it is first drawn, so the rest of the page does not wait for them. */
const OUTLINES = { counties: 'us-atlas/counties-10m.json', countries: 'world-atlas/countries-50m.json' };

const BUNDLES = {
  page: { index: 'src/web/page/index.html', main: 'src/web/page/main.tsx' },
  graphiql: {
    index: 'src/web/graphiql/index.html',
    main: 'src/web/graphiql/main.tsx',
    editor: 'monaco-editor/editor/editor.worker.js',
    json: 'monaco-editor/languages/features/json/json.worker.js',
    graphql: 'monaco-graphql/esm/graphql.worker.js',
  },
};

const watch = process.argv.includes('--watch');
const asked = process.argv.slice(2).filter((name) => name !== '--watch');
for (const name of asked.length ? asked : Object.keys(BUNDLES)) {
  if (!Object.hasOwn(BUNDLES, name)) throw new Error(`The bundles are ${Object.keys(BUNDLES).join(' and ')}.`);
  const options = {
    bundle: true,
    minify: !watch,
    sourcemap: watch,
    jsx: 'automatic',
    logLevel: 'warning',
    loader: { '.ttf': 'dataurl', '.html': 'copy' },
    outdir: `dist/web/${name}`,
    entryPoints: BUNDLES[name],
  };
  await (watch ? (await context(options)).watch() : build(options));
  if (name !== 'page') continue;
  fs.mkdirSync('dist/web/page/outlines', { recursive: true });
  for (const [outline, file] of Object.entries(OUTLINES)) {
    fs.copyFileSync(`node_modules/${file}`, `dist/web/page/outlines/${outline}.json`);
    fs.copyFileSync(`node_modules/${file.split('/')[0]}/LICENSE`, `dist/web/page/outlines/${outline}-licence.txt`);
  }
}
