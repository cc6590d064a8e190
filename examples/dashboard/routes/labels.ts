import type { Renderable } from 'renderables';
import { type FormState, formState, readForm } from 'renderables/admin';
import type { Label } from 'renderables/dashboard';
import { LabelEdit, LabelsIndex, LabelView } from 'renderables/dashboard';
import { deleteLabel, findLabel, listLabels, saveLabel } from '../store/labels.js';
import { monitorNames } from '../store/monitors.js';
import {
  asNew,
  FORM_OPTIONS,
  found,
  foundOrNew,
  isGone,
  type Site,
  staleErrors,
} from './context.js';

export function labelRoutes({ app, db, schemas, show, confirm }: Site): void {
  const find = (id: number): Label | undefined => findLabel(db, id);
  const editor = (label: Label | undefined, form: FormState, action?: string): Renderable =>
    LabelEdit({ label, form, action, monitors: monitorNames(db) });

  app.get('/labels', (c) =>
    show(c, LabelsIndex({ url: c.req.url, labels: (query) => listLabels(db, query) })),
  );

  for (const path of ['/labels/new', '/labels/:id/edit']) {
    app.get(path, (c) => {
      const label = foundOrNew(c, find);
      return show(c, editor(label, formState({ values: label })));
    });

    app.post(path, async (c) => {
      const sent = await readForm(c.req.raw, schemas.label, FORM_OPTIONS);
      if (isGone(c, find)) {
        const { form, status } = asNew('label', sent);
        return show(c, editor(undefined, form, '/labels/new'), status);
      }
      const label = foundOrNew(c, find);
      if (!sent.ok) return show(c, editor(label, sent.form), sent.status);
      const id = saveLabel(
        db,
        sent.value,
        label && { id: label.id, version: sent.value.version ?? 0 },
      );
      if (id === undefined) return show(c, editor(label, sent.reject(staleErrors('label'))), 409);
      return confirm(c, `/labels/${id}`, 'The label was saved.');
    });
  }

  app.get('/labels/:id', (c) => show(c, LabelView(found(c, find))));

  app.post('/labels/:id/delete', (c) => {
    deleteLabel(db, found(c, find).id);
    return confirm(c, '/labels', 'The label was deleted.');
  });
}
