export { serveAssets } from './assets.js';
export { sendResponse, toListener, toRequest } from './node.js';
export { redirect } from './redirect.js';
export { respond } from './respond.js';
export type { BodyOptions } from './responses/body.js';
export { type FileOptions, file } from './responses/file.js';
export { type CsvOptions, csv, xml, yaml } from './responses/serialised.js';
export { binary, html, json, jsonp, noContent, text } from './responses/simple.js';
export type { RespondOptions, ResponseOptions } from './types.js';
