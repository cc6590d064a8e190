// Writes an album and one of its tracks, and is killed before the transaction ends.
import { createAdmin } from 'renderables/resources';
import { connect } from '../support/database-servers.js';

async function afterSave({ db, after }) {
  const { name } = await db
    .selectFrom('track')
    .select('name')
    .where('id', '=', 1)
    .executeTakeFirst();
  if (after.title === 'Half' && name === 'done') process.kill(process.pid, 'SIGKILL');
}

const admin = await createAdmin({
  db: connect(process.argv[2]),
  auth: { user: () => 'ann', loginUrl: '/' },
  resources: { album: { inline: ['track'], afterSave } },
});
const body = new URLSearchParams({ title: 'Half', 'track.0._key': '1', 'track.0.name': 'done' });
await admin.fetch(new Request('http://localhost/album/1/edit', { method: 'POST', body }));
process.exit(1);
