import type { Context } from 'hono';
import { type FormState, formState, readForm, tableCsv } from '../../../admin/index.js';
import type { Renderable } from '../../../index.js';
import type { Monitor } from '../../model.js';
import {
  MonitorEdit,
  type Monitors,
  MonitorsIndex,
  MonitorView,
  monitorsTable,
} from '../../pages/monitors.js';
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
import { FORM_OPTIONS, found, foundOrNew, type Site, staleErrors } from './context.js';

export function monitorRoutes({ app, db, schemas, show, confirm }: Site): void {
  const find = (id: number): Monitor | undefined => findMonitor(db, id);
  const index = (c: Context): Monitors => ({
    url: c.req.url,
    labels: labelNames(db),
    monitors: (query) => listMonitors(db, query),
  });

  function editor(monitor: Monitor | undefined, form: FormState): Renderable {
    const worst = monitor && worstSubprobe(db, monitor.id);
    const sample = worst && { name: worst.name, readings: () => readingsOf(db, worst.id) };
    return MonitorEdit({
      monitor,
      form,
      sample,
      labels: labelNames(db),
      resources: resourceChoices(db),
    });
  }

  app.get('/monitors', (c) => show(c, MonitorsIndex(index(c))));
  app.get('/monitors.csv', (c) => tableCsv(monitorsTable(index(c))));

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
