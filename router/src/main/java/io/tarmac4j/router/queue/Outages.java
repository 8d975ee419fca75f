package io.tarmac4j.router.queue;

/** Backs off from an outage, and tells one of the whole target from one of a single source. */
record Outages(Draft queue) {
  /** From this attempt on, entries are built singly, and one that meets the outage steps aside. */
  private static final int NARROW_AT = 2;

  /** More entries than this that meet an outage show that the fault is not theirs. */
  private static final int MOST_UNREACHABLE = 5;

  private static final int ATTEMPTS_IN_A_RUN = 4;

  /** After these a push is given up for new builds, which can tell whose source is at fault. */
  private static final int ATTEMPTS_TO_PUSH = 6;

  void met(Flight flight, String reason) {
    var known = queue.outage;
    queue.flights.remove(flight);
    if (flight.is(Flight.Kind.LAND)) {
      if (known == null || known.attempts() < ATTEMPTS_TO_PUSH) {
        // It may have pushed, and the same job can tell without another build.
        queue.flights.add(flight.again(queue.nextId()));
      } else {
        queue.ground(Flight::isBuild);
      }
    } else if (flight.tickets().size() == 1) {
      var entry = queue.entry(flight.tickets().get(0));
      if (known == null && entry.has(Mark.UNREACHABLE)) {
        // Others have been built since it last met one.
        new Endings(queue).skip(entry, reason).job(flight.job());
        return;
      }
      if (isNarrowing() && unreachable() < MOST_UNREACHABLE) {
        queue.put(entry.plus(Mark.UNREACHABLE));
      }
    }
    // Jobs that were out together meet an outage together, and count as one attempt.
    if (known == null || !queue.now.isBefore(known.until())) {
      backOff(reason, known == null ? 1 : known.attempts() + 1);
    }
  }

  void backOff(String reason, int attempts) {
    var since = queue.outage == null ? queue.now : queue.outage.since();
    queue.outage = new Outage(reason, attempts, since, BackOff.OUTAGE.after(attempts, queue.now));
  }

  boolean isNarrowing() {
    return queue.outage != null && queue.outage.attempts() >= NARROW_AT;
  }

  boolean holdsJobsBack() {
    return queue.outage != null && (queue.now.isBefore(queue.outage.until()) || endsTheRun());
  }

  boolean endsTheRun() {
    return queue.outage != null
        && queue.policy.run().single()
        && queue.outage.attempts() >= ATTEMPTS_IN_A_RUN;
  }

  private long unreachable() {
    return queue.entries.values().stream().filter(entry -> entry.has(Mark.UNREACHABLE)).count();
  }
}
