package io.tarmac4j.deploy.run;

/** What a process can run. */
public enum Part {
  BROKER,
  ROUTER,
  MERGER,
  NOTIFIER
}
