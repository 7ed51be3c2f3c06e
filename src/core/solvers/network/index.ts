export * from './network';
export * from './result';
export * from './solve';
