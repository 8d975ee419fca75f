package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.store.BuildLog;
import io.tarmac4j.router.store.EventLog;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

/** Stores a job's output under the job id that events link to. */
record BuildLogRecorder(EventLog history, QueueState before, QueueContext context) {
  void file(Handle transaction, Report.Finished report) {
    if (report.outcome() instanceof Outcome.Landed) {
      inherit(transaction, report);
    } else if (!report.log().isEmpty()) {
      QueueView.of(before, context).builds().stream()
          .filter(build -> build.job().equals(report.job()))
          .forEach(build -> keep(transaction, report, build));
    }
  }

  private void keep(Handle transaction, Report.Finished report, QueueView.Build build) {
    var proposals = Stream.concat(build.beneath().stream(), build.proposals().stream()).toList();
    history.add(
        transaction,
        new BuildLog(
            report.job(),
            report.target(),
            report.merger(),
            proposals,
            build.isPrivate(),
            context.now(),
            report.millis(),
            report.log()));
    Outcome outcome =
        report.outcome() instanceof Outcome.Staged staged ? staged.passed() : report.outcome();
    if (build.kind().equals("build") && outcome instanceof Outcome.Passed passed) {
      history.verified(transaction, report.job(), passed.stack().tree());
    }
  }

  /** A push runs no command, so its log is that of the build which verified its tree. */
  private void inherit(Handle transaction, Report.Finished report) {
    for (var job : before.jobs()) {
      String tree = job.tree();
      if (tree != null && job.id().equals(report.job())) {
        history.pushed(transaction, report.target(), tree, report.job());
      }
    }
  }
}
