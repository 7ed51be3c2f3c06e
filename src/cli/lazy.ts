/* eslint-disable @typescript-eslint/no-require-imports -- a static import would load these for every command */

/** The heavy parts of deckwise, loaded when a command first needs them. */
export const lazy = {
  service: () => require('../api/service') as typeof import('../api/service'),
};
