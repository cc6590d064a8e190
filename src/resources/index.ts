export { createAdmin } from './create-admin.js';
export type { Admin, AdminOptions, ResourceOptions } from './options.js';
