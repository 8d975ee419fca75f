-- Every build that was sent. The result is null until it ends.
CREATE TABLE builds (
  job TEXT PRIMARY KEY,
  target TEXT NOT NULL,
  at BIGINT NOT NULL,
  is_private BOOLEAN NOT NULL,
  merger TEXT,
  result TEXT,
  millis BIGINT,
  body TEXT NOT NULL
);
CREATE INDEX builds_by_target ON builds (target, at);

-- A build's output, in the parts that its merger sent. The text is plain, not JSON.
CREATE TABLE log_parts (
  job TEXT NOT NULL,
  run TEXT NOT NULL,
  number INTEGER NOT NULL,
  at BIGINT NOT NULL,
  is_last BOOLEAN NOT NULL,
  bytes INTEGER NOT NULL,
  text TEXT NOT NULL,
  PRIMARY KEY (job, run, number)
);

-- The job that pushed the tree which passed in this log.
ALTER TABLE logs ADD COLUMN pushed_by TEXT;
CREATE INDEX logs_by_push ON logs (pushed_by);

-- Empty for an event about no proposal, and null in rows from version 1.
ALTER TABLE history ADD COLUMN proposal TEXT;
CREATE INDEX history_by_proposal ON history (target, proposal);
CREATE INDEX history_by_job ON history (job);
