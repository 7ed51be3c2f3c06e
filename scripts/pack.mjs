import { install, pack } from './steps.mjs';

install();
console.log(pack());
