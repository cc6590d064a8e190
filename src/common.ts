// What `renderables` and `renderables/runtime` both export.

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
export type { Engine } from './engine/engine.js';
export type { EngineOptions } from './engine/options.js';
export { RenderError, type RenderErrorCode } from './errors.js';
export { escapeHtml } from './html/escape/html.js';
export { SafeString } from './html/markup.js';
export type { Helper, HelperOptions } from './runtime/helper-types.js';
