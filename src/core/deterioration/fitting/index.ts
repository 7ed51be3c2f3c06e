export { fitTransitionModel } from './fit';
export * from './inputs';
export * from './result';
