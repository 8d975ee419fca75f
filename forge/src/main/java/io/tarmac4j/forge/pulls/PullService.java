package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Serves the router and the merger for one target. */
record PullService(PullContext context, PullReader reader) implements PullRequests {
  @Override
  public void answer(ForgePoll.Command command, String text) {
    String key = command.key();
    if (key != null) {
      reader.locked(
          command.proposal().id(),
          state -> new PullWriter(context).say(state.history(), key, Markdown.quote(text)));
    }
  }

  @Override
  public void showPosition(Change change, String position) {
    long number = Long.parseLong(change.proposal());
    synchronized (reader.lock(number)) {
      new StatusPoster(context)
          .showPosition(number, Objects.requireNonNull(change.revision()), position);
    }
  }

  @Override
  public Optional<String> whyWaiting(Proposal proposal) {
    return reader.find(proposal.id()).flatMap(PullState::whyWaiting);
  }

  @Override
  public Optional<Waiting> waitingAtLastPoll(String name) {
    for (PullIndex.Row row : reader.index.rowsIfLoaded()) {
      Proposal it = row.proposal();
      if (it != null
          && row.obstacle() != null
          && (name.equals(it.id()) || name.equals(it.url()) || row.request().comesFrom(name))) {
        return Optional.of(new Waiting(it, row.obstacle()));
      }
    }
    return Optional.empty();
  }

  @Override
  public Optional<String> commander(Proposal proposal) {
    return Optional.ofNullable(proposal.approval())
        .filter(it -> Objects.toString(it.id(), "").startsWith("c"))
        .map(Proposal.Approval::reviewer);
  }

  @Override
  public void explainRejection(
      Change change, String key, String text, @Nullable String checkUrl, @Nullable String logUrl) {
    boolean closes = context.target().get(Keys.REJECTED_BRANCH_STATUS) == Status.REJECTED;
    String headline =
        "%s is rejected. %s it and approve it again. If it needs no fix, %scomment `!retry`."
                .formatted(
                    change.revision(),
                    closes ? "Reopen it, fix" : "Fix",
                    closes ? "reopen it and " : "")
            + (checkUrl == null ? "" : " " + Markdown.link("The failed check", checkUrl) + ".")
            + (logUrl == null ? "" : " " + Markdown.link("The log", logUrl) + ".");
    reader.locked(
        change.proposal(),
        state ->
            new PullWriter(context)
                .say(state.history(), key, headline + "\n\n" + Markdown.quote(text)));
  }

  @Override
  public String head(Proposal proposal) {
    return reader.history(proposal).request.head();
  }

  /** A fork is on the target's own site, so it gets the same login. */
  @Override
  public Optional<Remote> fork(Proposal proposal) {
    return Optional.of(proposal.source().repository())
        .filter(name -> !name.isEmpty())
        .flatMap(context.api()::fork);
  }

  @Override
  public boolean cancel(Change change, String requester) {
    var stood = new AtomicBoolean();
    reader.locked(
        change.proposal(),
        state ->
            state
                .standingAt(change)
                .ifPresent(
                    given -> {
                      List<String> ids = state.approvals().withReviews(given.grant());
                      new PullWriter(context)
                          .end(
                              state.history(),
                              given,
                              BotRecord.Ending.of(ids, "cancelled by " + requester));
                      stood.set(true);
                    }));
    return stood.get();
  }

  /** A forge may refuse a new base that holds the request's commits already, so it goes first. */
  @Override
  public void beforePush(List<Change> changes) {
    for (Change change : changes) {
      context
          .api()
          .request(Long.parseLong(change.proposal()))
          .filter(it -> !context.isATrunk(it.base()))
          .ifPresent(it -> context.api().changeBase(it.number(), context.trunk()));
    }
  }

  @Override
  public boolean moveSources(Map<Change, String> landingCommits, GitTransport git) {
    return !updatesSource() || new SourceMover(context, reader, git).moveAll(landingCommits);
  }

  @Override
  public void restoreSources(List<Change> changes, GitTransport git) {
    if (updatesSource()) {
      changes.forEach(new SourceMover(context, reader, git)::restore);
    }
  }

  @Override
  public boolean isMovedSource(Change change, String tip) {
    return reader
        .history(Long.parseLong(change.proposal()))
        .filter(it -> it.movedTo().contains(tip) && it.unmoved(tip).equals(change.revision()))
        .isPresent();
  }

  private boolean updatesSource() {
    return context.target().get(PullProvider.UPDATE_SOURCE);
  }
}
