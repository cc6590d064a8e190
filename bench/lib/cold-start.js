import { monitor } from './data.js';

const start = performance.now();
const html = await (await import(`../engines/${process.argv[2]}.js`)).page(monitor);
Buffer.from(html);
console.log(JSON.stringify({ microseconds: (performance.now() - start) * 1000, html }));
