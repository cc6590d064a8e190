// How to set up and run each server. Each is in an unusual time zone.
import { execFileSync, spawnSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import fs from 'fs-extra';

const MYSQL_PREFIX = 'node_modules/.cache/mysql';

const ON_DEBIAN = 'On Debian: apt-get install postgresql mariadb-server pgbouncer';

const candidates = (name, folders) =>
  [...folders, ...process.env.PATH.split(delimiter), '/usr/sbin']
    .map((dir) => join(dir, name))
    .filter(fs.existsSync);

function findProgram(name, folders = []) {
  const [found] = candidates(name, folders);
  if (!found) throw new Error(`This needs ${name}. ${ON_DEBIAN}`);
  return found;
}

function findMysql() {
  const installed = join(import.meta.dirname, '../..', MYSQL_PREFIX, 'bin');
  // MariaDB installs a `mysqld` too.
  const found =
    process.env.MYSQLD ??
    candidates('mysqld', [installed]).find(
      (path) => !/mariadb/i.test(spawnSync(path, ['--version']).stdout),
    );
  if (found) return found;
  throw new Error(
    `This needs MySQL's mysqld. Set MYSQLD to its path, or run: micromamba create -y -p ./${MYSQL_PREFIX} -c conda-forge mysql-server`,
  );
}

/** PostgreSQL and pgbouncer refuse to run as root. */
function unprivilegedOwner(dir) {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  fs.chownSync(dir, uid, gid);
  return { uid, gid };
}

function postgres({ dir, port, tls }) {
  const root = '/usr/lib/postgresql';
  const folders = fs.existsSync(root)
    ? fs.readdirSync(root).map((version) => join(root, version, 'bin'))
    : [];
  const settings = ['TimeZone=Asia/Kathmandu', 'DateStyle=ISO,DMY', 'max_connections=400'];
  const user = unprivilegedOwner(dir);
  if (tls) {
    settings.push('ssl=on', `ssl_cert_file=${tls.cert}`, `ssl_key_file=${tls.key}`);
    for (const path of [dirname(tls.key), tls.key]) unprivilegedOwner(path);
  }
  return {
    dialect: 'postgres',
    user,
    init: [
      findProgram('initdb', folders),
      ['-D', dir, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'],
    ],
    run: [
      findProgram('postgres', folders),
      ['-D', dir, '-h', '127.0.0.1', '-p', port, '-k', dir, '-F'].concat(
        settings.flatMap((setting) => ['-c', setting]),
      ),
    ],
    signal: 'SIGINT',
    url: `postgres://test@127.0.0.1:${port}/`,
    first: 'postgres',
  };
}

function pgbouncer({ dir, port, behind }) {
  const lines = [
    '[databases]',
    `* = host=127.0.0.1 port=${new URL(behind.url).port} auth_user=test`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = trust',
    'auth_file = users.txt',
    'pool_mode = transaction',
    // By default a client keeps meeting the same connection, which hides what relies on a session.
    'server_round_robin = 1',
    'server_idle_timeout = 5',
    'max_client_conn = 400',
  ];
  fs.writeFileSync(join(dir, 'pgbouncer.ini'), `${lines.join('\n')}\n`);
  fs.writeFileSync(join(dir, 'users.txt'), '"test" ""\n');
  return {
    dialect: 'postgres',
    user: unprivilegedOwner(dir),
    run: [findProgram('pgbouncer'), ['pgbouncer.ini']],
    signal: 'SIGKILL',
    url: `postgres://test@127.0.0.1:${port}/`,
    first: 'postgres',
  };
}

function mysqlFamily({ dir, port, tls }) {
  return {
    common: ['--no-defaults', `--datadir=${dir}`, `--user=${userInfo().username}`],
    serving: [
      `--port=${port}`,
      '--bind-address=127.0.0.1',
      `--socket=${dir}/socket`,
      '--character-set-server=utf8mb4',
      '--default-time-zone=+05:45',
      '--innodb-flush-log-at-trx-commit=2',
      ...(tls ? [`--ssl-cert=${tls.cert}`, `--ssl-key=${tls.key}`] : []),
    ],
    signal: 'SIGTERM',
    url: `mysql://root@127.0.0.1:${port}/`,
    first: 'mysql',
  };
}

function mariadb(place) {
  const { common, serving, ...shared } = mysqlFamily(place);
  common.push('--innodb-log-file-size=16M');
  if (!place.tls) serving.push('--skip-ssl');
  return {
    ...shared,
    dialect: 'mariadb',
    init: [
      findProgram('mariadb-install-db'),
      [...common, '--auth-root-authentication-method=normal', '--skip-test-db'],
    ],
    run: [findProgram('mariadbd'), [...common, ...serving]],
  };
}

function mysql(place) {
  const { common, serving, ...shared } = mysqlFamily(place);
  common.push('--innodb-redo-log-capacity=64M', '--innodb-doublewrite=off', '--skip-log-bin');
  const mysqld = findMysql();
  return {
    ...shared,
    dialect: 'mysql',
    init: [mysqld, [...common, '--initialize-insecure']],
    run: [mysqld, [...common, ...serving, '--mysqlx=off']],
  };
}

export const PROGRAMS = { postgres, pgbouncer, mariadb, mysql };
