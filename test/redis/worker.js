// One of several processes that share a store: node worker.js URL render|invalidate VALUE
import KeyvRedis from '@keyv/redis';
import Keyv from 'keyv';
import { createEngine } from 'renderables';

const [url, action, value] = process.argv.slice(2);
const cacheStore = new Keyv(new KeyvRedis(url));
await cacheStore.get('connect');
const engine = createEngine({ cacheStore, templates: { v: '{{v}}' } });
const root = {
  template: 'v',
  data: { v: value },
  cache: { key: 'shared', ttl: 60_000, tags: ['t'] },
};
process.stdout.write(
  action === 'render' ? await engine.render(root) : `${await engine.invalidate('t')}`,
);
await engine.close();
