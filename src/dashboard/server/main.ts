import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import fs from 'fs-extra';
import { createEngine } from '../../index.js';
import { ActiveIssues, MonitorView } from '../pages.js';

const at = (path: string): URL => new URL(`../${path}`, import.meta.url);
const { issues, monitor } = JSON.parse(fs.readFileSync(at('fixtures/sample.json'), 'utf8'));
const engine = createEngine({
  views: at('views'),
  layout: { template: 'dashboard/layout', styles: ['bootstrap.css'] },
});
const pages = new Map([
  ['/', ActiveIssues(issues)],
  ['/monitors/1', MonitorView(monitor)],
]);
const files = new Map([
  ['bootstrap.css', at('node_modules/bootstrap/dist/css/bootstrap.min.css')],
  ['row-links.js', at('scripts/dashboard/row-links.js')],
]);

const server = createServer(async ({ url = '' }, response) => {
  const [page, file] = [pages.get(url), files.get(url.slice(url.lastIndexOf('/') + 1))];
  if (page)
    response.setHeader('content-type', 'text/html; charset=utf-8').end(await engine.render(page));
  else if (file) response.end(await fs.readFile(file));
  else response.writeHead(404).end('Not found');
}).listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`Dashboard: http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
