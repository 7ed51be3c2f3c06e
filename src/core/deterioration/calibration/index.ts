export { calibrate } from './calibrate';
export * from './observations';
