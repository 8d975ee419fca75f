package io.tarmac4j.router.store;

/** What a commit must survive. */
public enum Durability {
  /** A power cut. Needed before anything is sent, or an id could be given out twice. */
  SYNCED,
  /** The death of the process. A power cut may undo it, unless a synced commit has followed. */
  LAZY
}
