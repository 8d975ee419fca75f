-- One script serves SQLite and PostgreSQL. Times are milliseconds since 1970, and every body is
-- JSON with a version of its own.

-- The revision is random, so that no cache outlives a restore from a backup.
CREATE TABLE queues (
  target TEXT PRIMARY KEY,
  revision BIGINT NOT NULL,
  body TEXT NOT NULL
);

-- Jobs and cancellations have no event type.
CREATE TABLE outbox (
  id ${serial},
  address TEXT NOT NULL,
  event_type TEXT,
  body TEXT NOT NULL
);

CREATE TABLE history (
  id ${serial},
  target TEXT NOT NULL,
  at BIGINT NOT NULL,
  type TEXT NOT NULL,
  job TEXT,
  is_private BOOLEAN NOT NULL,
  waited BIGINT,
  body TEXT NOT NULL
);
CREATE INDEX history_by_target ON history (target, id);

-- The tree is that of a build which passed and has not been pushed.
CREATE TABLE logs (
  job TEXT PRIMARY KEY,
  target TEXT NOT NULL,
  at BIGINT NOT NULL,
  tree TEXT,
  body TEXT NOT NULL
);

CREATE TABLE replies (
  request TEXT PRIMARY KEY,
  at BIGINT NOT NULL,
  body TEXT NOT NULL
);

CREATE TABLE heartbeats (
  merger TEXT PRIMARY KEY,
  at BIGINT NOT NULL,
  body TEXT NOT NULL
);

CREATE TABLE previews (
  target TEXT NOT NULL,
  proposal TEXT NOT NULL,
  body TEXT NOT NULL,
  diff TEXT NOT NULL,
  PRIMARY KEY (target, proposal)
);

CREATE TABLE preview_jobs (
  target TEXT PRIMARY KEY,
  job TEXT NOT NULL,
  at BIGINT NOT NULL
);
