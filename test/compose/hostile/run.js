import { setTimeout as sleep } from 'node:timers/promises';
import { cases } from './cases.js';

// Three times, since V8 compiles a regular expression only on a later use.
const [, , run] = cases.find(([name]) => name === process.argv[2]);
const results = [];
for (let time = 0; time < 3; time++) results.push(await run().catch((error) => error.code));
await sleep(30);
console.log(JSON.stringify(results));
