export { matchFile } from './match-file.js';
export { type SnapshotOptions, snapshot } from './snapshot.js';
