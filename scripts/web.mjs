// Bundles everything that a browser loads, so that no page needs another host.
import { build } from 'esbuild';

await build({
  bundle: true,
  minify: true,
  jsx: 'automatic',
  logLevel: 'warning',
  loader: { '.ttf': 'dataurl', '.html': 'copy' },
  outdir: 'dist/web/graphiql',
  entryPoints: {
    index: 'src/web/graphiql/index.html',
    main: 'src/web/graphiql/main.tsx',
    editor: 'monaco-editor/editor/editor.worker.js',
    json: 'monaco-editor/languages/features/json/json.worker.js',
    graphql: 'monaco-graphql/esm/graphql.worker.js',
  },
});
