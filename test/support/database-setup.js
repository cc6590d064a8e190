import { DATABASE_PROJECTS } from './database-projects.js';
import { startServer } from './database-servers.js';

export default async function setup(project) {
  const { name, dialect, url, firstUrl, remove } = await startServer(
    DATABASE_PROJECTS[project.name].server,
  );
  project.provide('server', { name, dialect, url, firstUrl });
  return remove;
}
