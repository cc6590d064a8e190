import { pathToFileURL } from 'node:url';
import { monitor } from './data.js';

const url = pathToFileURL(process.argv[2]).href;
const start = performance.now();
const html = await (await import(url)).page(monitor);
Buffer.from(html);
console.log(JSON.stringify({ milliseconds: performance.now() - start, html }));
