// Serves the table `note` on a free port, and prints the port. The test gives it a small heap.
import { createServer } from 'node:http';
import { toListener } from 'renderables/http';
import { createAdmin } from 'renderables/resources';
import { connect } from '../support/database-servers.js';

const admin = await createAdmin({
  db: connect(process.argv[2]),
  base: '/admin',
  auth: { user: () => 'ann', loginUrl: '/' },
  timeout: 100_000,
  resources: {
    note: {
      list: ['id', 'name', 'body'],
      can: (_user, _action, row) => row?.name !== 'closed',
      actions: { touch: () => 'Touched.' },
      afterSave() {},
    },
  },
});
const server = createServer(toListener(admin.fetch)).listen(0, '127.0.0.1', () =>
  console.log(server.address().port),
);
