import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { LAYER_ZONES } from './scripts/layers.mjs';

const SOURCE = ['src/**/*.ts', 'src/**/*.tsx'];
const API_PACKAGES = ['graphql', 'type-graphql', '@apollo/*', 'express'];

const withoutPackages = (files, packages) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group: packages, message: 'This layer takes and gives plain data.' }] },
    ],
  },
});

export default tseslint.config(
  { ignores: ['dist/', 'src/database/generated/', 'src/web/generated/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts', '**/*.tsx'], extends: [tseslint.configs.recommended] },
  {
    files: SOURCE,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  {
    files: SOURCE,
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js', '.json'] })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones: LAYER_ZONES }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  withoutPackages(['src/core/**', 'src/index.ts'], [...API_PACKAGES, '@prisma/*', 'pg', 'pg-boss']),
  withoutPackages(['src/database/**', 'src/services/**'], API_PACKAGES),
);
