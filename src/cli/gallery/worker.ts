import { resolve } from 'node:path';
import { FileSources } from '../../engine/files.js';
import { messageOf } from '../../errors.js';
import { loadPreviews } from '../previews.js';
import { loadProject } from '../project.js';
import type { Greeting, Question, Reply } from './messages.js';
import { brokenGallery, createGallery, type Gallery } from './pages.js';

const send = (message: Greeting | Reply): unknown => process.send?.(message);
process.on('disconnect', () => process.exit());

let gallery: Gallery;
let greeting: Greeting;
try {
  const project = await loadProject(JSON.parse(process.argv[2] as string));
  gallery = createGallery(project, await loadPreviews(project));
  const sources = new FileSources(project.options);
  greeting = {
    dirs: [
      ...sources.roots.dirs,
      ...(sources.assets?.roots.dirs ?? []),
      ...project.previewDirs.map((dir) => resolve(dir)),
    ],
  };
} catch (error) {
  gallery = brokenGallery(messageOf(error));
  greeting = { dirs: [], problem: messageOf(error) };
}

process.on('message', async ({ id, url, version }: Question) => {
  const response = await gallery(new Request(url), version);
  send({
    id,
    status: response.status,
    headers: [...response.headers],
    body: new Uint8Array(await response.arrayBuffer()),
  });
});
send(greeting);
