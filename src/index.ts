export type {
  Breadcrumb,
  CacheOptions,
  CacheStore,
  Children,
  Fragment,
  Layout,
  LoadContext,
  Locals,
  Logger,
  Renderable,
  RenderOptions,
  RenderResult,
  Script,
  Style,
} from './compose/types.js';
export { defineRenderable } from './compose/types.js';
export type { EngineOptions } from './engine/options.js';
export { createEngine, type Engine } from './engine.js';
export { RenderError, type RenderErrorCode } from './errors.js';
export { escapeHtml } from './template/escape/html.js';
export type { Helper, HelperOptions } from './template/helper-types.js';
export { SafeString } from './template/markup.js';
