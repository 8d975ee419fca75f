package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.Optional;

/** Keeps an entry that was approved with {@code alone} out of every other entry's build. */
record AloneRules(QueueTransaction queue) {
  void mark(String proposal) {
    var entry = queue.entry(proposal).filter(it -> !it.has(Mark.ASKED_ALONE)).orElse(null);
    if (entry != null) {
      queue.put(entry.plus(Mark.ISOLATED).plus(Mark.ASKED_ALONE));
      new Setbacks(queue)
          .cancelJobs(
              job ->
                  job.isBuild()
                      && job.tickets().size() > 1
                      && job.tickets().contains(entry.ticket()),
              "a proposal in it must land alone");
    }
  }

  /** Such an entry that is being built. Nothing may stack on it, however urgent. */
  Optional<QueueEntry> underWay() {
    return queue.jobs.stream()
        .filter(job -> job.is(ActiveJob.Kind.BUILD) && job.tickets().size() == 1)
        .map(job -> queue.entry(job.tickets().get(0)))
        .filter(entry -> entry.has(Mark.ASKED_ALONE))
        .findFirst();
  }
}
