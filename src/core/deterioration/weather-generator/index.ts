export { generateWeather } from './generate';
export { normalsOf } from './normals-of';
