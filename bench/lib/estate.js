/** Adds monitors to a seeded dashboard: 100 subprobes each, a tenth of them not Normal, a label and two silences. */
export function grow(db, monitors) {
  const numbers = (count) =>
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`;
  const now = Date.now();
  const seeded = db.number('SELECT max(id) FROM monitors');
  db.transaction(() => {
    db.run(`${numbers(monitors)} INSERT INTO monitors (name, owner, probe, resource_id, triggers, changed)
      SELECT 'Monitor ' || i, 'Team ' || (i % 17), probe, resource_id, triggers, changed FROM n, monitors WHERE id = 1`);
    db.run(
      `${numbers(monitors / 20)} INSERT INTO labels (name, triggers, changed) SELECT 'Label ' || i, '[]', 0 FROM n`,
    );
    db.run(`INSERT INTO members SELECT 1 + id % 5, id, NULL FROM monitors WHERE id > ${seeded}`);
    db.run(`${numbers(100)} INSERT INTO subprobes (monitor_id, name, state, entered)
      SELECT id, 'hosts.' || id || '.' || i, CASE WHEN i % 10 = 0 THEN 1 + (id + i / 10) % 4 ELSE 0 END, ${now} - (id * 7919 + i * 104729) % 86400000
      FROM monitors, n WHERE id > ${seeded}`);
    db.run(`${numbers(2)} INSERT INTO silences (monitor_id, pattern, start, end)
      SELECT id, '[.]10$', ${now} - (i - 1) * 864000000 - id, ${now} - (i - 1) * 864000000 + 86400000 FROM monitors, n WHERE id > ${seeded}`);
  });
}

export const INDEX_PAGES = [
  '/',
  '/?label=1',
  '/monitors',
  '/monitors/20/subprobes',
  '/labels',
  '/silences',
  '/silences?tab=past',
  '/resources',
  '/settings',
];
