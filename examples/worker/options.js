import { Shell, withAdmin } from 'renderables/admin';

/** Shared by the build and the worker, so that they cannot disagree. */
export const options = withAdmin({
  views: 'views',
  layout: Shell({ brand: 'Guest list' }),
  helpers: { people: (count) => (count === 1 ? 'one person' : `${count} people`) },
});
