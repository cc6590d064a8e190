export * from './common.js';
export { createEngine } from './engine/files.js';
