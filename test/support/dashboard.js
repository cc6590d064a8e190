import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folder, projectDir } from './index.js';

/** Runs what `npm start` runs, until the test ends. */
export async function startDashboard(database = join(folder(), 'new/dashboard.sqlite')) {
  const child = spawn(process.execPath, [join(projectDir, 'dist/server.js')], {
    env: { ...process.env, PORT: '0', DATABASE: database },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const url = await new Promise((resolve, reject) => {
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    child.stdout.once('data', (text) => resolve(/http:[^,]+/.exec(text)[0]));
    child.on('close', () => reject(new Error(errors)));
  });
  const get = async (path) => (await fetch(url + path)).text();
  const post = (path, fields = {}, headers = {}) =>
    fetch(url + path, {
      method: 'POST',
      body: new URLSearchParams(fields),
      headers,
      redirect: 'manual',
    });
  return { url, child, database, get, post };
}

export const PAGES = [
  ...[
    '/',
    '/monitors',
    '/monitors/1',
    '/monitors/3',
    '/monitors/1/edit',
    '/monitors/3/edit',
    '/monitors/new',
  ],
  ...[
    '/monitors/4/subprobes',
    '/monitors/1/subprobes/1',
    '/labels',
    '/labels/2',
    '/labels/2/edit',
    '/labels/new',
  ],
  ...[
    '/silences',
    '/silences?tab=past',
    '/silences/1',
    '/silences/1/edit',
    '/silences/new',
    '/resources',
    '/settings',
  ],
];
