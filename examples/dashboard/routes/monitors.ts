import type { Context } from 'hono';
import type { Renderable } from 'renderables';
import { type FormState, formState, readForm, type TableQuery } from 'renderables/admin';
import type { Monitor } from 'renderables/dashboard';
import { MonitorEdit, MonitorsIndex, MonitorView } from 'renderables/dashboard';
import { monitorsCsv } from '../csv.js';
import { resourceChoices } from '../store/configuration.js';
import { labelNames } from '../store/labels.js';
import {
  archiveMonitor,
  deleteMonitor,
  findMonitor,
  listMonitors,
  saveMonitor,
} from '../store/monitors.js';
import { readingsOf, worstSubprobe } from '../store/subprobes.js';
import {
  asNew,
  FORM_OPTIONS,
  found,
  foundOrNew,
  isGone,
  type Site,
  staleErrors,
} from './context.js';

export function monitorRoutes({ app, db, schemas, show, confirm }: Site): void {
  const find = (id: number): Monitor | undefined => findMonitor(db, id);
  const index = (c: Context) => ({
    url: c.req.url,
    labels: labelNames(db),
    monitors: (query: TableQuery) => listMonitors(db, query),
  });

  function editor(monitor: Monitor | undefined, form: FormState, action?: string): Renderable {
    const worst = monitor && worstSubprobe(db, monitor.id);
    const sample = worst && { name: worst.name, readings: () => readingsOf(db, worst.id) };
    return MonitorEdit({
      monitor,
      form,
      action,
      sample,
      labels: labelNames(db),
      resources: resourceChoices(db),
    });
  }

  app.get('/monitors', (c) => show(c, MonitorsIndex(index(c))));
  app.get('/monitors.csv', (c) => monitorsCsv(index(c)));

  for (const path of ['/monitors/new', '/monitors/:id/edit']) {
    app.get(path, (c) => {
      const monitor = foundOrNew(c, find);
      return show(
        c,
        editor(monitor, formState({ values: monitor ?? { probe: { type: 'graphite' } } })),
      );
    });

    app.post(path, async (c) => {
      const sent = await readForm(c.req.raw, schemas.monitor, FORM_OPTIONS);
      if (isGone(c, find)) {
        const { form, status } = asNew('monitor', sent);
        return show(c, editor(undefined, form, '/monitors/new'), status);
      }
      const monitor = foundOrNew(c, find);
      if (!sent.ok) return show(c, editor(monitor, sent.form), sent.status);
      const id = saveMonitor(
        db,
        sent.value,
        monitor && { id: monitor.id, version: sent.value.version ?? 0 },
      );
      if (id === undefined)
        return show(c, editor(monitor, sent.reject(staleErrors('monitor'))), 409);
      return confirm(c, `/monitors/${id}`, 'The monitor was saved.');
    });
  }

  app.get('/monitors/:id', (c) => {
    const monitor = found(c, find);
    return show(
      c,
      MonitorView(
        monitor,
        resourceChoices(db).find(({ id }) => id === monitor.probe.resourceId)?.text,
      ),
    );
  });

  for (const action of ['archive', 'restore']) {
    app.post(`/monitors/:id/${action}`, (c) => {
      const { id } = found(c, find);
      archiveMonitor(db, id, action === 'archive');
      return confirm(c, `/monitors/${id}`, `The monitor was ${action}d.`);
    });
  }

  app.post('/monitors/:id/delete', (c) => {
    deleteMonitor(db, found(c, find).id);
    return confirm(c, '/monitors', 'The monitor was deleted.');
  });
}
