export { serveAssets } from './assets.js';
export { sendResponse, toListener, toRequest } from './node.js';
export type { RespondOptions, ResponseOptions } from './options.js';
export { redirect } from './redirect.js';
export { respond } from './respond.js';
