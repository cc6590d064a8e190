/** A folder. With a prefix, `row.hbs` in it is named `prefix/row`. */
export type Folder = string | URL | { dir: string | URL; prefix?: string };
export type Folders = Folder | readonly Folder[];
