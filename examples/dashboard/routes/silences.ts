import type { Renderable } from 'renderables';
import { type FormState, formState, readForm, type TableRows } from 'renderables/admin';
import type { Silence } from 'renderables/dashboard';
import { SilenceEdit, SilencesIndex, SilenceView } from 'renderables/dashboard';
import type { Phase } from '../model.js';
import { checkSilence } from '../rules/silences.js';
import { monitorNames } from '../store/monitors.js';
import {
  addSilence,
  deleteSilence,
  findSilence,
  listSilences,
  moveSilence,
} from '../store/silences.js';
import { asNew, found, foundOrNew, isGone, type Site } from './context.js';

const HOUR = 3_600_000;

export function silenceRoutes({ app, db, schemas, show, confirm }: Site): void {
  const find = (id: number): Silence | undefined => findSilence(db, id);
  const editor = (
    silence: Silence | undefined,
    form: FormState,
    monitors = monitorNames(db),
  ): Renderable => SilenceEdit({ silence, form, monitors });
  const rows =
    (phase: Phase): TableRows<Silence> =>
    (query) =>
      listSilences(db, phase, query);

  app.get('/silences', (c) =>
    show(
      c,
      SilencesIndex({
        url: c.req.url,
        silences: { current: rows('current'), future: rows('future'), past: rows('past') },
      }),
    ),
  );

  for (const path of ['/silences/new', '/silences/:id/edit']) {
    app.get(path, (c) => {
      const silence = foundOrNew(c, find);
      const { pattern, monitorId: asked } = c.req.query();
      const monitors = monitorNames(db);
      const monitorId = monitors.find(({ id }) => String(id) === asked)?.id;
      const values = silence
        ? {
            monitorId: silence.monitor.id,
            pattern: silence.pattern,
            start: new Date(silence.start),
            end: new Date(silence.end),
          }
        : { monitorId, pattern, startNow: true, end: new Date(Date.now() + 2 * HOUR) };
      return show(c, editor(silence, formState({ values }), monitors));
    });

    app.post(path, async (c) => {
      const sent = await readForm(c.req.raw, schemas.silence);
      if (isGone(c, find)) {
        const { form, status } = asNew('silence', sent);
        return show(
          c,
          SilenceEdit({ form, monitors: monitorNames(db), action: '/silences/new' }),
          status,
        );
      }
      const silence = foundOrNew(c, find);
      if (!sent.ok) return show(c, editor(silence, sent.form), sent.status);
      const times = checkSilence(sent.value, silence, Date.now());
      if ('errors' in times) return show(c, editor(silence, sent.reject(times.errors)), 422);
      if (silence) moveSilence(db, silence.id, times);
      const { monitorId, pattern } = sent.value;
      return confirm(
        c,
        `/silences/${silence?.id ?? addSilence(db, { monitorId, pattern, ...times })}`,
        'The silence was saved.',
      );
    });
  }

  app.get('/silences/:id', (c) => show(c, SilenceView(found(c, find))));

  app.post('/silences/:id/end', (c) => {
    const { id, start, end } = found(c, find);
    const now = Date.now();
    if (now < start || now >= end)
      return confirm(c, `/silences/${id}`, {
        text: 'This silence is not in force.',
        kind: 'warning',
      });
    moveSilence(db, id, { start, end: Math.max(now, start + 1) });
    return confirm(c, `/silences/${id}`, 'The silence has ended.');
  });

  app.post('/silences/:id/delete', (c) => {
    deleteSilence(db, found(c, find).id);
    return confirm(c, '/silences', 'The silence was deleted.');
  });
}
