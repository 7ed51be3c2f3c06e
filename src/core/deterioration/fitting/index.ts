export { fitTransitionModel } from './fit';
export * from './inputs';
export { modelOfWear } from './ratings/families';
export * from './result';
