import { createEngine } from 'renderables/runtime';
import { options } from './options.js';
import compiled from './views.js';

export const engine = createEngine({ ...options, compiled });
