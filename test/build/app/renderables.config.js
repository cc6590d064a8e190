import { createEngine } from 'renderables';
import { options } from './options.js';

export default { engine: createEngine(options) };
