/* eslint-disable @typescript-eslint/no-require-imports -- a static import would load these for every command */

/** The heavy parts of deckwise, loaded when a command first needs them. */
export const lazy = {
  app: () => require('../app/app') as typeof import('../app/app'),
  backup: () => require('../app/backups') as typeof import('../app/backups'),
  deterioration: () => require('../deterioration') as typeof import('../deterioration'),
  exports: () => require('../exports') as typeof import('../exports'),
  imports: () => require('../imports/imports') as typeof import('../imports/imports'),
  read: () => require('../formats/read') as typeof import('../formats/read'),
  summary: () => require('../formats/summary') as typeof import('../formats/summary'),
  worker: () => require('../app/worker') as typeof import('../app/worker'),
  service: () => require('../api/service') as typeof import('../api/service'),
};
