export * from './common.js';
export { type BuiltEngineOptions, type CompiledViews, createEngine } from './engine/built.js';
