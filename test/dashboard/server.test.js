import { once } from 'node:events';
import { join } from 'node:path';
import { parse as parseCsv } from 'csv-parse/sync';
import fs from 'fs-extra';
import Libsql from 'libsql';
import { describe, expect, test } from 'vitest';
import { PAGES, startDashboard } from '../support/dashboard.js';
import { nodesOf } from '../support/dom.js';
import { folder } from '../support/index.js';

const monitor = {
  name: 'Mine',
  'probe.type': 'http',
  'probe.url': 'https://example.com',
  'probe.status': '200',
  'probe.checkPeriod.amount': '1',
  'probe.checkPeriod.unit': 'minutes',
};
const trigger = {
  'triggers.0.level': 'Error',
  'triggers.0.period.amount': '5',
  'triggers.0.period.unit': 'days',
  'triggers.0.target.type': 'slack',
  'triggers.0.target.channel': '#a',
};

const faultsOf = (html) =>
  nodesOf(html)
    .map(({ attrs = [] }) => Object.fromEntries(attrs.map(({ name, value }) => [name, value])))
    .filter((attributes) => 'aria-invalid' in attributes)
    .map(({ name }) => name);

const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString().slice(0, 16);

test('every page answers under a strict policy, with unique ids and no secret', async () => {
  const { url } = await startDashboard();
  for (const path of PAGES) {
    const response = await fetch(`${url}${path}${path.includes('?') ? '&' : '?'}stream=off`);
    const html = await response.text();
    expect(response.status, path).toBe(200);
    expect(response.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'(?!.*unsafe)/,
    );
    expect(html).not.toContain('sample-token');
    const ids = [...html.matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
    expect(ids, path).toEqual([...new Set(ids)]);
  }
});

test('an unknown id is a 404 page, and a cross-site post a 403', async () => {
  const { url, post, get } = await startDashboard();
  for (const path of [
    '/nope',
    '/monitors/99',
    '/monitors/x/edit',
    '/monitors/1e0',
    '/monitors/2/subprobes/1',
    '/labels/0',
    '/silences/99/edit',
  ]) {
    const response = await fetch(url + path);
    expect([path, response.status, await response.text()]).toEqual([
      path,
      404,
      expect.stringContaining('<h1>Page not found'),
    ]);
  }
  for (const path of ['/monitors/99/edit', '/resources/99', '/settings/x'])
    expect((await post(path, monitor)).status).toBe(404);
  expect((await post('/monitors/1/delete', {}, { 'sec-fetch-site': 'cross-site' })).status).toBe(
    403,
  );
  expect(await get('/monitors/1')).toContain('API latency');
});

test('each rule puts its message at its field', async () => {
  const { post } = await startDashboard();
  const silence = { monitorId: 1, start: inHours(1), end: inHours(2) };
  const cases = [
    ['/monitors/new', { ...monitor, name: ' ' }, 'name'],
    ['/monitors/new', { ...monitor, name: 'x'.repeat(31) }, 'name'],
    ['/monitors/new', { ...monitor, 'probe.url': 'javascript:x' }, 'probe.url'],
    ['/monitors/new', { ...monitor, 'probe.type': 'other' }, 'probe.type'],
    ['/monitors/new', { ...monitor, 'probe.checkPeriod.amount': '0' }, 'probe.checkPeriod.amount'],
    ['/monitors/new', { ...monitor, ...trigger, 'triggers.0.pattern': '(' }, 'triggers.0.pattern'],
    [
      '/monitors/new',
      { ...monitor, ...trigger, 'triggers.0.target.channel': '' },
      'triggers.0.target.channel',
    ],
    [
      '/monitors/new',
      {
        ...monitor,
        ...trigger,
        'triggers.0.target.type': 'email',
        'triggers.0.target.addresses.0.to': 'x',
      },
      'triggers.0.target.addresses.0.to',
    ],
    ['/monitors/new', { ...monitor, 'labels.0.id': 99 }, 'labels.0.id'],
    ['/labels/new', { name: 'a', 'monitors.0.id': 1, 'monitors.1.id': 1 }, 'monitors.1.id'],
    ['/silences/new', { ...silence, start: inHours(-1) }, 'start'],
    ['/silences/new', { ...silence, end: silence.start }, 'end'],
    ['/silences/new', { ...silence, end: inHours(14 * 24 + 2) }, 'end'],
    ['/silences/new', { ...silence, startNow: 'on' }, 'start'],
    ['/silences/3/edit', silence, 'monitorId'],
    ['/silences/3/edit', { ...silence, monitorId: 5, pattern: 'x' }, 'pattern'],
    ['/resources', { type: 'graphite', url: 'nope' }, 'url'],
    ['/settings/slack', { type: 'slack', botName: 'b', webhookUrl: 'hidden-secret' }, 'webhookUrl'],
  ];
  for (const [path, fields, field] of cases) {
    const response = await post(path, fields);
    const html = await response.text();
    expect([path, response.status, faultsOf(html)]).toEqual([path, 422, [field]]);
    expect(html).not.toMatch(/hidden-secret|Invalid input/);
  }
});

test('a stale edit is refused with its input kept, also after a label has claimed the monitor', async () => {
  const { post, get } = await startDashboard();
  expect((await post('/monitors/1/edit', { ...monitor, version: 1 })).status).toBe(303);
  const stale = await post('/monitors/1/edit', { ...monitor, name: 'Late <one>', version: 1 });
  expect([stale.status, await stale.text()]).toEqual([
    409,
    expect.stringContaining('value="Late &lt;one&gt;"'),
  ]);
  await post('/labels/new', { name: 'New', 'monitors.0.id': 1 });
  expect((await post('/monitors/1/edit', { ...monitor, version: 2 })).status).toBe(409);
  expect(await get('/monitors/1')).toContain('<h1>Mine</h1>');

  const [, version] = /name="version" value="(\d+)"/.exec(await get('/labels/5/edit'));
  await post('/monitors/new', { ...monitor, 'labels.0.id': 5 });
  expect((await post('/labels/5/edit', { name: 'Batch', version })).status).toBe(409);
});

test('the version of a monitor or label rises when it gains or loses a member, and only then', async () => {
  const { post, get } = await startDashboard();
  const create = async (path, fields) => (await post(path, fields)).headers.get('location');
  const versionOf = async (path) =>
    Number(/name="version" value="(\d+)"/.exec(await get(`${path}/edit`))[1]);
  const label = await create('/labels/new', { name: 'Mine', 'monitors.0.id': 1 });
  const member = { ...monitor, 'labels.0.id': label.split('/').at(-1) };
  const joined = await create('/monitors/new', member);
  expect(await versionOf(label)).toBe(2);
  for (const [path, fields, version] of [
    [`${joined}/edit`, { ...member, owner: 'Me', version: 1 }, 2],
    [`${joined}/edit`, { ...member, 'labels.0.pattern': 'eu', version: 2 }, 3],
    ['/monitors/2/delete', {}, 3],
    [`${joined}/delete`, {}, 4],
  ]) {
    expect((await post(path, fields)).status).toBe(303);
    expect(await versionOf(label), path).toBe(version);
  }
  const before = await versionOf('/monitors/1');
  await post(`${label}/delete`);
  expect(await versionOf('/monitors/1')).toBe(before + 1);
});

test('thresholds run from warning to critical in the direction of the comparison', async () => {
  const { post } = await startDashboard();
  for (const [comparison, warning, error, critical, faults] of [
    ['>=', 1, 2, 10, []],
    ['>', -5, 0, 0, []],
    ['<', 10, 2, -1, []],
    ['<=', '', 3, '', []],
    ['>=', 900, 600, 300, ['probe.error', 'probe.critical']],
    ['>', 0, '', -1, ['probe.critical']],
    ['>', 5, 1, 3, ['probe.error', 'probe.critical']],
    ['<', 1, 2, '', ['probe.error']],
    ['<=', '', 0, 0.5, ['probe.critical']],
  ]) {
    const probe = {
      ...{ type: 'graphite', resourceId: 1, expression: 'a.b', audit: 'max' },
      ...{ 'auditPeriod.amount': 5, 'auditPeriod.unit': 'minutes' },
      ...{ comparison, warning, error, critical },
    };
    const fields = Object.entries(probe).map(([name, value]) => [`probe.${name}`, value]);
    const response = await post('/monitors/new', { ...monitor, ...Object.fromEntries(fields) });
    expect([response.status, faultsOf(await response.text())], JSON.stringify(probe)).toEqual([
      faults.length > 0 ? 422 : 303,
      faults,
    ]);
  }
});

describe('a form whose record was deleted', () => {
  const silence = { monitorId: 1, pattern: 'Typed', start: inHours(1), end: inHours(2) };

  test.each([
    ['monitor', '/monitors/1/edit', '/monitors/new', { ...monitor, name: 'Typed', version: 1 }],
    ['label', '/labels/1/edit', '/labels/new', { name: 'Typed', version: 1 }],
    ['silence', '/silences/1/edit', '/silences/new', silence],
    ['resource', '/resources/3', '/resources', { type: 'graphite', url: 'https://a.test/Typed' }],
  ])('comes back with its input, to be saved as a new %s', async (thing, path, action, fields) => {
    const { post } = await startDashboard();
    await post(path.replace(/(\/edit)?$/, '/delete'));
    const response = await post(path, fields);
    const form = (await response.text()).split('<form').find((part) => part.includes('Typed"'));
    expect(response.status).toBe(404);
    expect(form).toContain(`This ${thing} no longer exists.`);
    expect(form).toContain(` action="${action}"`);
    expect((await post(action, fields)).status).toBe(303);
  });

  test('comes back when the input is invalid too, or its monitor took it along', async () => {
    const { post } = await startDashboard();
    await post('/monitors/5/delete');
    for (const [path, fields, fault] of [
      ['/monitors/5/edit', { ...monitor, name: '', owner: 'Typed' }, 'name'],
      ['/silences/3/edit', { ...silence, monitorId: 5 }, 'monitorId'],
    ]) {
      const html = await (await post(path, fields)).text();
      expect([faultsOf(html), html]).toEqual([[fault], expect.stringContaining('value="Typed"')]);
    }
  });

  test('still adds rows', async () => {
    const { post } = await startDashboard();
    await post('/monitors/1/delete');
    const fields = { ...monitor, ...trigger, _edit: 'add:triggers' };
    const response = await post('/monitors/1/edit', fields, { 'x-fragment': 'form-triggers' });
    expect(response.status).toBe(200);
    expect(await response.text()).toMatch(/value="#a".*name="triggers\.1\.level"/s);
  });
});

test.each([
  ['/', '/issues.csv'],
  ['/monitors', '/monitors.csv'],
])('the table at %s and its CSV agree, however it is sorted or filtered', async (page, file) => {
  const { get } = await startDashboard();
  const textIn = (node) => node.value ?? (node.childNodes ?? []).map(textIn).join('');
  const sorts = [...(await get(page)).matchAll(/-sort-\d" href=".*?(\?.*?)"/g)].map(([, query]) =>
    query.replaceAll('&#x3D;', '='),
  );
  expect(sorts.length).toBeGreaterThan(2);
  for (const query of ['', '?label=1', '?archived=true', '?q=api', ...sorts]) {
    const exported = parseCsv(await get(file + query), { bom: true });
    const shown = nodesOf(await get(page + query))
      .filter(({ nodeName }) => nodeName === 'tr')
      .map((row) => row.childNodes.filter(({ tagName }) => tagName).map(textIn));
    expect(exported, query).toHaveLength(shown.length);
    // The last column is a time, which a page and a file write differently.
    for (const [row, cells] of exported.entries()) {
      for (const [column, cell] of (row > 0 ? cells.slice(0, -1) : cells).entries())
        expect(shown[row][column], query).toContain(cell);
    }
  }
});

test('the counts and the issues follow archiving, deleting and silencing', async () => {
  const { post, get } = await startDashboard();
  const critical = async () => [
    Number(/Critical<\/div>\s*<div[^>]*>(\d+)/.exec(await get('/'))[1]),
    (await get('/issues.csv')).split('\nCritical').length - 1,
  ];
  for (const [path, count] of [
    ['/monitors/1/subprobes/1/archive', 1],
    ['/monitors/1/subprobes/1/restore', 2],
    ['/monitors/5/archive', 1],
    ['/monitors/5/restore', 2],
    ['/monitors/5/delete', 1],
  ]) {
    expect((await post(path)).status).toBe(303);
    expect(await critical(), path).toEqual([count, count]);
  }
  expect(await get('/monitors/1/subprobes/1')).not.toContain('Silenced');
  await post('/silences/new', {
    monitorId: 1,
    pattern: '^(a+)+$|eu-west',
    startNow: 'on',
    end: inHours(1),
  });
  expect(await get('/monitors/1/subprobes/1')).toContain('Silenced');
  await post('/monitors/1/subprobes/1/delete');
  expect(await critical()).toEqual([0, 0]);
});

test('every column of every table sorts, and a search is only text', async () => {
  const { url, get } = await startDashboard();
  for (const path of [
    '/',
    '/monitors',
    '/monitors/4/subprobes',
    '/labels',
    '/silences',
    '/monitors/1/subprobes/1',
  ]) {
    const links = [...(await get(path)).matchAll(/-sort-\d" href="(.*?)"/g)].map(([, href]) =>
      href.replaceAll('&#x3D;', '='),
    );
    expect(links.length).toBeGreaterThan(2);
    for (const link of [...links, `${path}?sort=constructor&page=99&label=x&q=%00'`])
      expect((await fetch(url + link)).status, link).toBe(200);
  }
  expect(await get('/monitors?q=%25')).toContain('Nothing matches.');
  expect(await get('/monitors.csv?q=lag')).toMatch(
    /^Name,State.*\r\nReplication lag,Critical,Data[^\n]*\n$/,
  );
});

test('a resource in use stays, and a secret left empty is kept', async () => {
  const { post, get, database } = await startDashboard();
  for (const id of [1, 3]) await post(`/resources/${id}/delete`);
  expect((await get('/resources')).match(/Graphite: https/g)).toHaveLength(2);
  await post('/settings/slack', { type: 'slack', botName: 'other', apiToken: '' });
  const [{ value }] = new Libsql(database)
    .prepare("SELECT value FROM settings WHERE type = 'slack'")
    .all();
  expect(JSON.parse(value)).toEqual({ type: 'slack', botName: 'other', apiToken: 'sample-token' });
});

describe('the database', () => {
  test('a killed server loses no save that it confirmed, and is not seeded again', async () => {
    const first = await startDashboard();
    const confirmed = [];
    const saving = Array.from({ length: 40 }, async (_, i) => {
      const response = await first.post('/monitors/new', {
        ...monitor,
        name: `Saved ${i}.`,
        'labels.0.id': 5,
      });
      confirmed.push([i, response.headers.get('location')]);
      if (confirmed.length === 10) first.child.kill('SIGKILL');
    });
    await Promise.all([once(first.child, 'exit'), Promise.allSettled(saving)]);
    const { get } = await startDashboard(first.database);
    for (const [i, path] of confirmed)
      expect(await get(path)).toMatch(new RegExp(`<h1>Saved ${i}\\..*Batch`, 's'));
    expect((await get('/monitors.csv')).match(/API latency/g)).toHaveLength(1);
  });

  test('version 1 opens whole', async () => {
    const file = join(folder(), 'old.sqlite');
    const old = new Libsql(file);
    old.exec(fs.readFileSync(join(import.meta.dirname, '../formats/dashboard-1.sql'), 'utf8'));
    old.close();
    const { get } = await startDashboard(file);
    expect(await get('/monitors/1')).toMatch(
      /API latency.*api\.\*\.latency\.p99.*#platform.*Customer-facing/s,
    );
    expect(await get('/monitors/1/subprobes/1')).toContain('of 2');
    expect(await get('/silences/4')).toContain('ap-south');
    expect(await get('/settings')).toContain('smtp.example.com');
  });

  test.each([
    ['CREATE TABLE other (a)', "another program's"],
    [
      'CREATE TABLE a (a); PRAGMA application_id = 0x72656e64; PRAGMA user_version = 99',
      'newer release',
    ],
  ])('one made by %s is refused and left alone', async (sql, words) => {
    const file = join(folder(), 'other.sqlite');
    new Libsql(file).exec(sql);
    const before = fs.readFileSync(file);
    await expect(startDashboard(file)).rejects.toThrow(words);
    expect(fs.readFileSync(file).equals(before)).toBe(true);
  });
});
