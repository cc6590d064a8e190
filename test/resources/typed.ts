import type { Generated, Kysely } from 'kysely';
import { createAdmin } from 'renderables/resources';

interface DB {
  album: { id: Generated<number>; title: string };
  track: { id: Generated<number>; albumId: number };
}

declare const db: Kysely<DB>;
const auth = {
  user: async (request: Request) => (request.headers.has('a') ? { id: 1 } : undefined),
  loginUrl: '/login',
};

createAdmin({
  db,
  auth,
  resources: {
    album: {
      title: (row) => row.title.toUpperCase(),
      list: ['title', { key: 'twice', value: (row) => row.id * 2 }],
      sort: '-title',
      inline: ['track', 'track.albumId'],
      can: (user, _action, row) => row?.id === user.id,
      scope: (query, user) =>
        query.innerJoin('track', 'albumId', 'album.id').where('album.id', '=', user.id),
      beforeSave: ({ after, refuse }) => after.title || refuse({ title: 'Needed.' }),
      actions: {
        empty: ({ db, rows }) => db.deleteFrom('track').where('albumId', '=', rows[0].id),
      },
    },
  },
});

// @ts-expect-error
createAdmin({ db });
// @ts-expect-error
createAdmin({ db, auth, resources: { albums: {} } });
// @ts-expect-error
createAdmin({ db, auth, resources: { album: { list: ['titel'] } } });
// @ts-expect-error
createAdmin({ db, auth, resources: { album: { sort: '-albumId' } } });
// @ts-expect-error
createAdmin({ db, auth, resources: { album: { fields: { name: {} } } } });
// @ts-expect-error
createAdmin({ db, auth, resources: { album: { inline: ['tracks'] } } });
// @ts-expect-error
createAdmin({ db, auth, resources: { album: { can: (user) => user.isAdmin } } });
