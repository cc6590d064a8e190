import type { Context } from 'hono';
import type { TableQuery } from 'renderables/admin';
import type { Monitor, Reading, Subprobe } from 'renderables/dashboard';
import { ActiveIssues, SubprobesIndex, SubprobeView } from 'renderables/dashboard';
import { issuesCsv } from '../csv.js';
import { labelNames } from '../store/labels.js';
import { findMonitor } from '../store/monitors.js';
import {
  archiveSubprobe,
  countStates,
  deleteSubprobe,
  findSubprobe,
  listIssues,
  listSubprobes,
  readingsOf,
} from '../store/subprobes.js';
import { found, type Site } from './context.js';

const ONE = '/monitors/:id/subprobes/:subprobeId';

export function subprobeRoutes({ app, db, show, confirm }: Site): void {
  const monitorOf = (c: Context): Monitor => found(c, (id) => findMonitor(db, id));
  const subprobeOf = (c: Context, monitor = monitorOf(c)): Subprobe =>
    found(c, (id) => findSubprobe(db, monitor.id, id), 'subprobeId');
  const issues = (c: Context) => ({
    url: c.req.url,
    labels: labelNames(db),
    counts: countStates(db),
    issues: (query: TableQuery) => listIssues(db, query),
  });

  app.get('/', (c) => show(c, ActiveIssues(issues(c))));
  app.get('/issues.csv', (c) => issuesCsv(issues(c)));

  app.get('/monitors/:id/subprobes', (c) => {
    const monitor = monitorOf(c);
    return show(
      c,
      SubprobesIndex({
        url: c.req.url,
        monitor,
        subprobes: (query) => listSubprobes(db, monitor.id, query),
      }),
    );
  });

  app.get(ONE, (c) => {
    const monitor = monitorOf(c);
    const subprobe = subprobeOf(c, monitor);
    // The chart and the table both ask for them.
    let readings: Reading[] | undefined;
    return show(
      c,
      SubprobeView({
        url: c.req.url,
        subprobe,
        probe: monitor.probe,
        readings: () => (readings ??= readingsOf(db, subprobe.id)),
      }),
    );
  });

  for (const action of ['archive', 'restore']) {
    app.post(`${ONE}/${action}`, (c) => {
      const subprobe = subprobeOf(c);
      archiveSubprobe(db, subprobe.id, action === 'archive');
      return confirm(
        c,
        `/monitors/${subprobe.monitor.id}/subprobes/${subprobe.id}`,
        `The subprobe was ${action}d.`,
      );
    });
  }

  app.post(`${ONE}/delete`, (c) => {
    const { id, monitor } = subprobeOf(c);
    deleteSubprobe(db, id);
    return confirm(c, `/monitors/${monitor.id}/subprobes`, 'The subprobe was deleted.');
  });
}
