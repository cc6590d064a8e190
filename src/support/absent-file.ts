const ABSENT = new Set<unknown>(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP']);

/** Whether an error of the file system means only that there is no such file. */
export const isAbsent = (error: unknown): boolean => ABSENT.has(Object(error).code);
