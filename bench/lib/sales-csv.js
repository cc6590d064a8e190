import { GCProfiler } from 'node:v8';
import { connect } from '../../test/support/database-servers.js';
import { openAdmin } from './sales.js';

const [address, path] = process.argv.slice(2);
const db = connect(address);
const get = await openAdmin(db);

const profiler = new GCProfiler();
profiler.start();
const start = performance.now();
let [lines, bytes] = [0, 0];
for await (const chunk of (await get(path)).body) {
  bytes += chunk.length;
  for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
}
const seconds = (performance.now() - start) / 1000;
// The heap is at its largest just before a collection.
const heap = Math.max(
  ...profiler.stop().statistics.map(({ beforeGC }) => beforeGC.heapStatistics.usedHeapSize),
);
console.log(JSON.stringify({ lines, bytes, seconds, heap }));
await db.destroy();
