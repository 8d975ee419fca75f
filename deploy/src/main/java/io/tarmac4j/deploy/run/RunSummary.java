package io.tarmac4j.deploy.run;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.view.QueueView;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What {@code tarmac merge} has done, for its progress line and its final report. */
final class RunSummary {
  private final boolean dry;
  private final boolean nameTargets;
  private final List<String> landed = new ArrayList<>();
  private final List<String> rejected = new ArrayList<>();
  private final List<String> waiting = new ArrayList<>();
  private final List<String> outages = new ArrayList<>();
  private boolean pushed;

  RunSummary(boolean dry, boolean nameTargets) {
    this.dry = dry;
    this.nameTargets = nameTargets;
  }

  synchronized void add(Event event) {
    String name = name(event.target(), String.valueOf(event.proposal()));
    Landing landing = event.landing();
    if (landing != null) {
      pushed |= landing.byBot();
      String how =
          landing.byBot()
              ? landing.message().lines().findFirst().orElse("")
              : "already in " + landing.branch();
      how += event.summary() == null ? "" : " (" + event.summary() + ")";
      landed.add(name + (dry ? "" : " (" + landing.commit().substring(0, 7) + ")") + ": " + how);
    } else if (event.type() == Event.Type.REJECTED) {
      // A dry run leaves no comment, so this is the only place to read it.
      rejected.add(
          name + ": " + (dry && event.comment() != null ? event.comment() : event.summary()));
    }
  }

  /** Records what is left in a queue. */
  synchronized void add(QueueView view) {
    for (QueueView.Entry entry : view.entries()) {
      waiting.add(name(view.target(), entry.candidate().change().proposal()) + ": " + entry.why());
    }
    if (view.outage()) {
      outages.add(view.target() + ": " + view.trouble());
    }
  }

  /** Whether the bot has landed anything, and not just found it in trunk. */
  synchronized boolean hasPushed() {
    return pushed;
  }

  synchronized boolean isEmpty() {
    return landed.isEmpty() && rejected.isEmpty() && waiting.isEmpty() && outages.isEmpty();
  }

  synchronized boolean hasOutage() {
    return !outages.isEmpty();
  }

  /** One line: the counts so far, and the lowest job in flight. */
  synchronized String progress(List<QueueView> views, Instant now) {
    int left = views.stream().mapToInt(view -> view.entries().size()).sum();
    String counts =
        "%d landed, %d rejected, %d to go".formatted(landed.size(), rejected.size(), left);
    return views.stream()
        .flatMap(view -> view.builds().stream())
        .min(Comparator.comparing(build -> build.kind().equals("land")))
        .map(build -> counts + "; " + doing(build, now))
        .orElse(counts);
  }

  synchronized void print(PrintStream out) {
    section(out, dry ? "Would land" : "Landed", landed);
    section(out, dry ? "Would reject" : "Rejected", rejected);
    section(out, "Waiting", waiting);
    section(out, "Could not finish", outages);
  }

  private static String doing(QueueView.Build build, Instant now) {
    Instant started = build.startedAt();
    return (build.kind().equals("land") ? "landing " : "verifying ")
        + (build.proposals().isEmpty() ? "trunk" : String.join(", ", build.proposals()))
        + (started == null ? "" : " (" + Duration.between(started, now).toSeconds() + " s)");
  }

  private String name(String target, String proposal) {
    return nameTargets ? target + " " + proposal : proposal;
  }

  private static void section(PrintStream out, String title, List<String> lines) {
    if (!lines.isEmpty()) {
      out.println(title + " " + lines.size() + ":");
      lines.forEach(line -> out.println("  " + TerminalText.hanging(line)));
    }
  }
}
