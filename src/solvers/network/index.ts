export * from './network';
export * from './result';
