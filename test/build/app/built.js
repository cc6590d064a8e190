import { engine } from './engine.js';
import { tour } from './tour.js';

tour(engine).then((seen) => console.log(JSON.stringify(seen)));
