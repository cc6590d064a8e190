// Which folders and files a render may reach. Express mixes its settings into the data, so both are in doubt.
import { dirname, extname, isAbsolute, relative, resolve, sep } from 'node:path';

type Views = string | string[];
type Data = Record<string, unknown>;

export function isBelow(dir: string, file: string): boolean {
  const path = relative(dir, file);
  return path !== '' && path !== '..' && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}

/** The app's `views`, if `caller` is the View that Express calls an engine on. A wrapper loses that. */
export function viewsOfCaller(caller: unknown): Views | undefined {
  return (caller as { root?: Views } | undefined)?.root;
}

/** Whether this is the data of a `res.render`. */
export const isForResponse = (data: Data): boolean => '_locals' in data;

/** The app's `views`, unless a request's data has replaced `settings`: that holds no function. */
export function viewsInData(data: Data): Views | undefined {
  const { views, view } = Object(data.settings) as Data;
  return typeof view === 'function' || !isForResponse(data) ? (views as Views) : undefined;
}

/** The only views folder, or of several the nearest that holds the file. */
export function folderOf(views: Views | undefined, file: string): string | undefined {
  if (!Array.isArray(views)) return views;
  for (let dir = resolve(file); dir !== dirname(dir); ) {
    dir = dirname(dir);
    const found = views.find((one) => resolve(one) === dir);
    if (found !== undefined) return found;
  }
  return undefined;
}

export const layoutFile = (layoutsDir: string, layout: string, extension: string): string =>
  resolve(layoutsDir, extname(layout) ? layout : layout + extension);
