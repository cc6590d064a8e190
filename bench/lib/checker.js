export { checkTypes } from '../../src/check/types/check.ts';
export { openProgram } from '../../src/check/types/code/typescript.ts';
export { TypedProject } from '../../src/check/types/project.ts';
export { isUsersFile } from '../../src/cli/check/own-files.ts';
export { templatesOf, withViewEngine } from '../../src/cli/check/templates-of.ts';
export { configFile } from '../../src/cli/check/types.ts';
export { loadProject } from '../../src/cli/project.ts';
export { FileSources } from '../../src/engine/files.ts';
export { settingsOf } from '../../src/engine/options.ts';
