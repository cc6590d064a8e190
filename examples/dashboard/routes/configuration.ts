import type { Context } from 'hono';
import { readForm } from 'renderables/admin';
import type { Resource } from 'renderables/dashboard';
import { ResourcesIndex, SettingsIndex } from 'renderables/dashboard';
import {
  deleteResource,
  deleteSetting,
  listResources,
  listSettings,
  saveResource,
  saveSetting,
} from '../store/configuration.js';
import { asNew, found, foundOrNew, idIn, isGone, notFound, type Site } from './context.js';

// These pages hold many forms, and know by its id which one is being shown again.
const resourceFormId = (id?: number): string => `resource-${id ?? 'new'}`;
const settingFormId = (type: string): string => `setting-${type}`;

export function resourceRoutes({ app, db, schemas, show, confirm }: Site): void {
  const find = (id: number): Resource | undefined =>
    listResources(db).find((resource) => resource.id === id);

  app.get('/resources', (c) => show(c, ResourcesIndex(listResources(db))));
  // The address that a browser shows after an invalid save.
  app.get('/resources/:id', (c) => found(c, find) && c.redirect('/resources'));

  app.post('/resources/:id?', async (c) => {
    const sent = await readForm(c.req.raw, schemas.resource, {
      id: resourceFormId(idIn(c)),
    });
    if (isGone(c, find)) {
      const { form, status } = asNew('resource', sent, resourceFormId());
      return show(c, ResourcesIndex(listResources(db), form), status);
    }
    const resource = foundOrNew(c, find);
    if (!sent.ok) return show(c, ResourcesIndex(listResources(db), sent.form), sent.status);
    if (resource?.uses && resource.value.type !== sent.value.type) {
      return show(
        c,
        ResourcesIndex(
          listResources(db),
          sent.reject({ '': ['A resource that is in use keeps its type.'] }),
        ),
        422,
      );
    }
    saveResource(db, sent.value, resource?.id);
    return confirm(c, '/resources', 'The resource was saved.');
  });

  app.post('/resources/:id/delete', (c) => {
    const wasDeleted = deleteResource(db, found(c, find).id);
    return confirm(
      c,
      '/resources',
      wasDeleted
        ? 'The resource was deleted.'
        : { text: 'A probe uses this resource, so it was not deleted.', kind: 'danger' },
    );
  });
}

export function settingRoutes({ app, db, schemas, show, confirm }: Site): void {
  function typeIn(c: Context) {
    const type = c.req.param('type') as string;
    const schema = schemas.settings.get(type);
    if (schema === undefined) throw notFound();
    return { type, schema };
  }

  app.get('/settings', (c) => show(c, SettingsIndex(listSettings(db))));
  app.get('/settings/:type', (c) => typeIn(c) && c.redirect('/settings'));

  app.post('/settings/:type', async (c) => {
    const { type, schema } = typeIn(c);
    const sent = await readForm(c.req.raw, schema, { id: settingFormId(type) });
    if (!sent.ok) return show(c, SettingsIndex(listSettings(db), sent.form), sent.status);
    saveSetting(db, sent.value);
    return confirm(c, '/settings', 'The settings were saved.');
  });

  app.post('/settings/:type/delete', (c) => {
    deleteSetting(db, typeIn(c).type);
    return confirm(c, '/settings', 'The settings were cleared.');
  });
}
