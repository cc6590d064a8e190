/**
 * Each entry takes the database from one version to the next; `PRAGMA user_version` counts those
 * applied. Released entries never change: add another.
 *
 * States are stored as their rank, 0 (Normal) to 4 (Critical), and times as milliseconds since 1970.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE resources (id INTEGER PRIMARY KEY AUTOINCREMENT, value TEXT NOT NULL);
  CREATE TABLE settings (type TEXT PRIMARY KEY, value TEXT NOT NULL);

  CREATE TABLE monitors (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL COLLATE NOCASE,
    owner TEXT COLLATE NOCASE,
    description TEXT,
    response TEXT,
    probe TEXT NOT NULL,
    resource_id INTEGER REFERENCES resources,
    triggers TEXT NOT NULL,
    version INTEGER NOT NULL DEFAULT 1,
    changed INTEGER NOT NULL,
    archived INTEGER NOT NULL DEFAULT 0
  );
  CREATE INDEX monitors_by_name ON monitors (archived, name);
  CREATE INDEX monitors_by_resource ON monitors (resource_id);

  CREATE TABLE labels (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL COLLATE NOCASE,
    description TEXT,
    triggers TEXT NOT NULL,
    version INTEGER NOT NULL DEFAULT 1,
    changed INTEGER NOT NULL
  );

  CREATE TABLE members (
    label_id INTEGER NOT NULL REFERENCES labels ON DELETE CASCADE,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    pattern TEXT,
    PRIMARY KEY (label_id, monitor_id)
  ) WITHOUT ROWID;
  CREATE INDEX members_by_monitor ON members (monitor_id);

  CREATE TABLE subprobes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    name TEXT NOT NULL,
    state INTEGER NOT NULL CHECK (state BETWEEN 0 AND 4),
    entered INTEGER NOT NULL,
    archived INTEGER NOT NULL DEFAULT 0
  );
  CREATE INDEX subprobes_by_monitor ON subprobes (monitor_id, archived, state DESC, entered);
  CREATE INDEX issues ON subprobes (state DESC, entered) WHERE state > 0 AND archived = 0;

  CREATE TABLE readings (
    subprobe_id INTEGER NOT NULL REFERENCES subprobes ON DELETE CASCADE,
    time INTEGER NOT NULL,
    state INTEGER NOT NULL,
    value REAL,
    PRIMARY KEY (subprobe_id, time)
  ) WITHOUT ROWID;

  CREATE TABLE silences (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    pattern TEXT,
    start INTEGER NOT NULL,
    end INTEGER NOT NULL CHECK (end > start)
  );
  CREATE INDEX silences_by_monitor ON silences (monitor_id, end);
  CREATE INDEX silences_by_end ON silences (end, start);

  -- How many of a monitor's subprobes are in each state, so that no index page counts subprobes.
  CREATE TABLE tallies (
    state INTEGER NOT NULL,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    count INTEGER NOT NULL,
    PRIMARY KEY (state, monitor_id)
  ) WITHOUT ROWID;
  CREATE INDEX tallies_by_monitor ON tallies (monitor_id, state, count);

  CREATE TRIGGER tally_insert AFTER INSERT ON subprobes WHEN NOT new.archived BEGIN
    INSERT INTO tallies VALUES (new.state, new.monitor_id, 1) ON CONFLICT DO UPDATE SET count = count + 1;
  END;
  CREATE TRIGGER tally_delete AFTER DELETE ON subprobes WHEN NOT old.archived BEGIN
    UPDATE tallies SET count = count - 1 WHERE state = old.state AND monitor_id = old.monitor_id;
  END;
  CREATE TRIGGER tally_update AFTER UPDATE OF state, archived, monitor_id ON subprobes BEGIN
    UPDATE tallies SET count = count - 1 WHERE NOT old.archived AND state = old.state AND monitor_id = old.monitor_id;
    INSERT INTO tallies SELECT new.state, new.monitor_id, 1 WHERE NOT new.archived
      ON CONFLICT DO UPDATE SET count = count + 1;
  END;
  `,
];
