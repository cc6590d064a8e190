#!/usr/bin/env node
import { main } from './main.js';

// `renderables render … | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

process.once('beforeExit', () => {
  console.error(
    'renderables: A loader or a module is waiting for a promise that can never settle.',
  );
  process.exit(1);
});

const status = await main(process.argv.slice(2));
// The user's modules may hold a database or a timer open.
if (status !== 'running') process.stdout.write('', () => process.exit(status));
