import { startServer } from './database-servers.js';

export default async function setup(project) {
  const { url, firstUrl, remove } = await startServer(project.name);
  project.provide('server', { dialect: project.name, url, firstUrl });
  return remove;
}
