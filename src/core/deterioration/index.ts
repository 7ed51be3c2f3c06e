export { chlorideAt, MAX_DEPTH_MM, type ChlorideLevels, type ChlorideSample } from './chloride';
export { clipRecord } from './clip-record';
export type { Climate } from './deck-run';
export { deriveDeterioration } from './derive';
export * from './inputs';
export type * from './result';
export { forgetSolves } from './transport/solves';
