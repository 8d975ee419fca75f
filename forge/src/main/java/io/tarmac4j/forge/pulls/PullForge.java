package io.tarmac4j.forge.pulls;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.PrerequisiteTips;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Comment;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The pull requests into one branch, as proposals. */
final class PullForge implements Forge {
  private final PullApi api;
  private final PullContext context;
  private final PullReader reader;
  private final PullPoller poller;
  private final PullWriter writer;

  /** The reading behind each proposal that a job has found; its votes come from the same one. */
  private final Map<Proposal, PullHistory> readings = Caches.byIdentity();

  PullForge(PullApi api, Config config, Target target, Set<String> otherTrunks) {
    this.api = api;
    this.context = new PullContext(api, config, target, otherTrunks);
    this.reader = new PullReader(context);
    this.poller = new PullPoller(context, reader);
    this.writer = new PullWriter(context);
  }

  @Override
  public Branch trunk() {
    return new Branch(api.remote(), "refs/heads/" + context.trunk());
  }

  @Override
  public List<Proposal> approved() {
    return open().stream().filter(it -> it.status() == Status.APPROVED).toList();
  }

  @Override
  public ForgePoll poll() {
    return poller.poll();
  }

  @Override
  public List<Proposal> open() {
    return poller.open(Duration.ZERO);
  }

  @Override
  public List<Proposal> openAtLastPoll() {
    return poller.open(Duration.ofSeconds(5));
  }

  @Override
  public Optional<Proposal> find(String name) {
    return reader.find(name).map(PullState::proposal);
  }

  @Override
  public Optional<Proposal> find(Change change) {
    Optional<PullState> state = reader.find(change.proposal());
    Optional<Proposal> found = state.map(PullState::proposal);
    found.ifPresent(proposal -> readings.put(proposal, state.orElseThrow().history()));
    return found;
  }

  @Override
  public List<Proposal> prerequisites(Proposal proposal) {
    Proposal.Source branch = proposal.prerequisite();
    if (branch == null) {
      return List.of();
    }
    reader.index.refresh();
    return reader.stacks.from(branch.branch()).stream()
        .flatMap(it -> reader.readListed(it).stream())
        .map(PullState::proposal)
        .toList();
  }

  @Override
  public PrerequisiteTips prerequisiteTips(Proposal proposal) {
    Proposal.Source branch = proposal.prerequisite();
    return branch == null
        ? PrerequisiteTips.NONE
        : api.request(Long.parseLong(proposal.id()))
            .map(it -> reader.stacks.tips(branch.branch(), it.createdAt()))
            .orElse(PrerequisiteTips.NONE);
  }

  @Override
  public Branch source(Proposal proposal) {
    return new Branch(api.remote(), api.headRef(Long.parseLong(proposal.id())));
  }

  @Override
  public List<Vote> votes(Proposal proposal) {
    PullHistory history =
        Objects.requireNonNullElseGet(readings.get(proposal), () -> reader.history(proposal));
    return history.votes().stream()
        .map(
            it ->
                new Vote(
                    api.person(it.reviewer()), it.kind(), history.commitOf(it), it.stamp().time()))
        .toList();
  }

  @Override
  public Review review(Proposal proposal) {
    Proposal.Approval approval = proposal.approval();
    Person reviewer = approval == null ? null : person(approval);
    return new Review(api.person(proposal.proposer()), reviewer, votes(proposal), List.of());
  }

  /** A name from chat or HTTP may be someone else's login on the forge. */
  private Person person(Proposal.Approval approval) {
    String name = approval.reviewer();
    return Objects.toString(approval.id(), "").startsWith("x")
        ? new Person(name, name, null)
        : api.person(name);
  }

  @Override
  public List<String> comments(Proposal proposal) {
    return datedComments(proposal).stream().map(Comment::text).toList();
  }

  @Override
  public ProposalDetails details(Proposal proposal) {
    return new ProposalDetails(proposal, votes(proposal), datedComments(proposal));
  }

  private List<Comment> datedComments(Proposal proposal) {
    return reader.history(proposal).activity.comments().stream()
        .map(
            it ->
                new Comment(
                    context.isBot(it.author())
                        ? Markdown.unquote(BotRecord.visibleText(it.body()))
                        : it.body(),
                    it.stamp().time(),
                    it.author()))
        .toList();
  }

  @Override
  public boolean isAmong(String email, List<String> allowed) {
    return api.isAmong(email, allowed);
  }

  @Override
  public List<CommitCheck> checks(String commit) {
    return api.checks(commit);
  }

  @Override
  public Proposal approve(String name, @Nullable String commit, Person lander) {
    String id = reader.require(name).proposal().id();
    reader.locked(
        id,
        state -> {
          PullRequest request = state.request();
          if (!request.isOpen()) {
            throw permanent("Pull request %s is not open".formatted(id));
          } else if (state.history().headLags()) {
            throw permanent(
                "%s cannot be approved yet: %s".formatted(id, LandingConditions.HEAD_LAGS));
          } else if (commit != null
              && (commit.length() < 4
                  || !request.head().startsWith(commit.toLowerCase(Locale.ROOT)))) {
            throw permanent(
                "%s is not the head of %s, which is at %s".formatted(commit, id, request.head()));
          }
          String approval = "x" + UUID.randomUUID().toString().substring(0, 8);
          BotRecord.Grant grant = state.history().grant(approval, lander.nick(), null, null);
          writer.post(
              state.history(), PullWriter.approvedBy(grant), new BotRecord(approval, grant, null));
        });
    synchronized (reader.lock(Long.parseLong(id))) {
      PullState state = reader.require(id);
      new StatusPoster(context).show(state);
      return state.proposal();
    }
  }

  @Override
  public void comment(Change change, String key, String text) {
    reader.locked(
        change.proposal(), state -> writer.say(state.history(), key, Markdown.quote(text)));
  }

  @Override
  public void conclude(Change change, Status status, @Nullable String mergedRevision) {
    var concluder = new PullConcluder(context, reader.index);
    if (status == Status.MERGED) {
      String commit = Objects.requireNonNull(mergedRevision);
      reader.locked(change.proposal(), state -> concluder.landed(state, change, commit));
    } else {
      reader.locked(change.proposal(), state -> concluder.rejected(state, change, status));
    }
  }

  @Override
  public Duration restBetweenPreviews() {
    return Duration.ofMinutes(15);
  }

  @Override
  public String check() {
    return api.check(context.trunk());
  }

  @Override
  public Optional<PullRequests> pullRequests() {
    return Optional.of(new PullService(context, reader));
  }
}
