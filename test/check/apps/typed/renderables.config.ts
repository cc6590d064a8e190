import { engine } from './src/engine.js';

export default { engine };
