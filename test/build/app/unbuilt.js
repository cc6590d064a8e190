import config from './renderables.config.js';
import { tour } from './tour.js';

console.log(JSON.stringify(await tour(config.engine)));
