-- A dump of a version 1 database. It must open in every later release.
PRAGMA foreign_keys = OFF;
PRAGMA application_id = 0x72656e64;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE labels (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL COLLATE NOCASE,
    description TEXT,
    triggers TEXT NOT NULL,
    version INTEGER NOT NULL DEFAULT 1,
    changed INTEGER NOT NULL
  );
INSERT INTO "labels" VALUES(1,'Customer-facing','What customers notice first.','[{"level":"Error","period":{"amount":15,"unit":"minutes"},"notifyOnDeEscalation":true,"target":{"type":"slack","channel":"#support"}}]',6,1797750782498);
INSERT INTO "labels" VALUES(2,'Paging','Wakes whoever is on call.','[{"level":"Critical","period":{"amount":5,"unit":"minutes"},"notifyOnDeEscalation":true,"target":{"type":"email","addresses":[{"to":"on-call@example.com"}]}}]',5,1797750782488);
CREATE TABLE members (
    label_id INTEGER NOT NULL REFERENCES labels ON DELETE CASCADE,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    pattern TEXT,
    PRIMARY KEY (label_id, monitor_id)
  ) WITHOUT ROWID;
INSERT INTO "members" VALUES(1,1,NULL);
INSERT INTO "members" VALUES(2,1,'eu-|us-');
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
INSERT INTO "monitors" VALUES(1,'API latency','Platform','The 99th percentile of response time, in milliseconds, by region.','Check the last deploy first, then the database''s slow-query log.','{"type":"graphite","resourceId":1,"expression":"api.*.latency.p99","comparison":">=","audit":"avg","warning":300,"error":600,"critical":900,"checkPeriod":{"amount":1,"unit":"minutes"},"auditPeriod":{"amount":5,"unit":"minutes"}}',1,'[{"level":"Warning","period":{"amount":30,"unit":"minutes"},"notifyOnDeEscalation":true,"target":{"type":"slack","channel":"#platform"}},{"level":"Critical","period":{"amount":5,"unit":"minutes"},"notifyOnDeEscalation":true,"target":{"type":"email","addresses":[{"to":"on-call@example.com","replyTo":"platform@example.com"}]},"pattern":"eu-|us-"}]',1,1797552360000,0);
CREATE TABLE readings (
    subprobe_id INTEGER NOT NULL REFERENCES subprobes ON DELETE CASCADE,
    time INTEGER NOT NULL,
    state INTEGER NOT NULL,
    value REAL,
    PRIMARY KEY (subprobe_id, time)
  ) WITHOUT ROWID;
INSERT INTO "readings" VALUES(1,1797750180000,4,931.0);
INSERT INTO "readings" VALUES(1,1797750780000,4,918.0);
INSERT INTO "readings" VALUES(2,1797750180000,0,193.0);
INSERT INTO "readings" VALUES(2,1797750780000,0,196.0);
CREATE TABLE resources (id INTEGER PRIMARY KEY AUTOINCREMENT, value TEXT NOT NULL);
INSERT INTO "resources" VALUES(1,'{"type":"graphite","url":"https://graphite.example.com"}');
INSERT INTO "resources" VALUES(2,'{"type":"graphite","url":"https://graphite-batch.example.com"}');
INSERT INTO "resources" VALUES(3,'{"type":"graphite","url":"https://graphite-staging.example.com"}');
CREATE TABLE settings (type TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "settings" VALUES('email','{"type":"email","fromName":"Monitoring","fromAddress":"alerts@example.com","subjectPrefix":"[alert]","smtpServer":"smtp.example.com:587"}');
INSERT INTO "settings" VALUES('slack','{"type":"slack","botName":"monitoring","apiToken":"sample-token"}');
CREATE TABLE silences (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    pattern TEXT,
    start INTEGER NOT NULL,
    end INTEGER NOT NULL CHECK (end > start)
  );
INSERT INTO "silences" VALUES(4,1,'ap-south',1797480780000,1797491580000);
CREATE TABLE subprobes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    name TEXT NOT NULL,
    state INTEGER NOT NULL CHECK (state BETWEEN 0 AND 4),
    entered INTEGER NOT NULL,
    archived INTEGER NOT NULL DEFAULT 0
  );
INSERT INTO "subprobes" VALUES(1,1,'api.eu-west.latency.p99',4,1797747660000,0);
INSERT INTO "subprobes" VALUES(2,1,'api.eu-north.latency.p99',0,1797271500000,0);
CREATE TABLE tallies (
    state INTEGER NOT NULL,
    monitor_id INTEGER NOT NULL REFERENCES monitors ON DELETE CASCADE,
    count INTEGER NOT NULL,
    PRIMARY KEY (state, monitor_id)
  ) WITHOUT ROWID;
INSERT INTO "tallies" VALUES(0,1,1);
INSERT INTO "tallies" VALUES(1,1,0);
INSERT INTO "tallies" VALUES(4,1,1);
CREATE INDEX monitors_by_name ON monitors (archived, name);
CREATE INDEX monitors_by_resource ON monitors (resource_id);
CREATE INDEX members_by_monitor ON members (monitor_id);
CREATE INDEX subprobes_by_monitor ON subprobes (monitor_id, archived, state DESC, entered);
CREATE INDEX issues ON subprobes (state DESC, entered) WHERE state > 0 AND archived = 0;
CREATE INDEX silences_by_monitor ON silences (monitor_id, end);
CREATE INDEX silences_by_end ON silences (end, start);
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
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('resources',3);
INSERT INTO "sqlite_sequence" VALUES('labels',5);
INSERT INTO "sqlite_sequence" VALUES('monitors',12);
INSERT INTO "sqlite_sequence" VALUES('subprobes',83);
INSERT INTO "sqlite_sequence" VALUES('silences',5);
COMMIT;
