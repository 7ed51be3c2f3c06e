import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const PURE = ['formats', 'solvers', 'deterioration'];
const SERVICES = [
  'access',
  'backup',
  'bridges',
  'datasets',
  'jobs',
  'runs',
  'imports',
  'exports',
  'derivations',
  'studies',
  'networks',
];
const OUTER = ['app', 'api', 'cli', 'web'];
const SERVER_PACKAGES = ['@prisma/*', 'graphql', 'type-graphql', '@apollo/*', 'express', 'pg', 'pg-boss'];

/** Imports point one way; docs/architecture.md draws the layers. */
const layer = (folders, forbiddenFolders, forbiddenPackages = []) => ({
  files: folders.map((folder) => `src/${folder}/**`),
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(\\.\\./)+(${forbiddenFolders.join('|')})(/|$)`, message: 'Imports point towards the model.' },
          ...forbiddenPackages.map((name) => ({ group: [name], message: 'This layer takes and gives plain data.' })),
        ],
      },
    ],
  },
});

export default tseslint.config(
  { ignores: ['dist/', 'src/database/generated/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts', '**/*.tsx'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts', 'src/**/*.tsx'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  layer(['model'], [...PURE, ...SERVICES, ...OUTER, 'database', 'generated'], SERVER_PACKAGES),
  layer(PURE, [...SERVICES, ...OUTER, 'database', 'generated'], SERVER_PACKAGES),
  layer(['database'], [...SERVICES, ...OUTER]),
  layer(SERVICES, OUTER, ['graphql', 'type-graphql', '@apollo/*', 'express']),
);
