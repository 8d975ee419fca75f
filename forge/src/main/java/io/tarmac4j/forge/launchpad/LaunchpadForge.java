package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.PrerequisiteTips;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Comment;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The merge proposals into a Git repository on Launchpad. */
final class LaunchpadForge implements Forge {
  private final WebService service;
  private final TargetRepository repository;
  private final People people;
  private final Contributors contributors;
  private final ProposalFinder proposals;
  private final GitRemotes remotes;
  private final SourceRefs branches;
  private final Comments comments;
  private final StatusWriter statuses;
  private final MissingTargets missing;

  LaunchpadForge(WebService service, Target target, Path cache, InstantSource clock) {
    this.service = service;
    this.repository = new TargetRepository(service, target, clock);
    this.people = new People(service, clock);
    this.contributors = new Contributors(service, new ExpiringCache<>(clock, People.CACHE_TIME));
    this.proposals = new ProposalFinder(service, repository);
    var forks = new ExpiringCache<ApiEntry>(clock, Duration.ofMinutes(1));
    this.remotes = new GitRemotes(service, target, repository, people, forks);
    this.branches = new SourceRefs(remotes, proposals, cache.resolve("launchpad-1.git"));
    this.comments = new Comments(service, people);
    this.statuses = new StatusWriter(service, proposals);
    this.missing = new MissingTargets(service, repository, clock);
  }

  @Override
  public Branch trunk() {
    return remotes.trunk();
  }

  @Override
  public String repositoryId() {
    return repository.pollingLink();
  }

  @Override
  public List<Proposal> approved() {
    return proposals.withStatus(ProposalFinder.APPROVED, missing::warnOnce);
  }

  @Override
  public List<Proposal> open() {
    return proposals.withStatus(ProposalFinder.OPEN, missing::warnOnce);
  }

  @Override
  public Optional<Proposal> find(String name) {
    return proposals.find(name);
  }

  @Override
  public Optional<Proposal> find(Change change) {
    return proposals.find(change);
  }

  @Override
  public List<Proposal> prerequisites(Proposal proposal) {
    Proposal.Source branch = proposal.prerequisite();
    return branch == null ? List.of() : proposals.from(branch);
  }

  @Override
  public PrerequisiteTips prerequisiteTips(Proposal proposal) {
    var diffs = PreviewDiffs.of(service, proposals.link(proposal));
    return new PrerequisiteTips(diffs.prerequisiteTips(), List.of());
  }

  @Override
  public Instant approvedCommitSince(Proposal proposal) {
    return PreviewDiffs.of(service, proposals.link(proposal)).since(proposal.change());
  }

  @Override
  public Branch source(Proposal proposal) {
    return remotes.of(proposal.source());
  }

  @Override
  public List<Vote> votes(Proposal proposal) {
    return new VoteReader(service, repository, people).on(proposals.link(proposal));
  }

  @Override
  public Review review(Proposal proposal) {
    Optional<String> author =
        remotes
            .repositoryOf(proposal.source())
            .text("owner_link")
            .filter(
                owner -> people.account(owner).filter(found -> !found.is("is_team")).isPresent())
            .or(() -> people.link(proposal.proposer()));
    Proposal.Approval approval = proposal.approval();
    return new Review(
        people.person(author),
        approval == null ? null : people.person(people.link(approval.reviewer())),
        votes(proposal),
        service.list(proposals.link(proposal) + "/bugs").stream()
            .map(bug -> Long.valueOf(ApiEntry.lastSegment(bug.link())))
            .sorted()
            .toList());
  }

  @Override
  public List<String> comments(Proposal proposal) {
    return comments.on(proposals.link(proposal)).stream().map(Comment::text).toList();
  }

  @Override
  public ProposalDetails details(Proposal proposal) {
    return new ProposalDetails(proposal, votes(proposal), comments.on(proposals.link(proposal)));
  }

  @Override
  public boolean isAmong(String email, List<String> allowed) {
    return contributors.isAmong(email, allowed);
  }

  /** Launchpad records the bot as the reviewer, so a comment says which lander approved. */
  @Override
  public Proposal approve(String name, @Nullable String commit, Person lander) {
    Proposal proposal =
        find(name)
            .orElseThrow(() -> permanent("There is no proposal " + name + " into this target"));
    if (!StatusWriter.canBeApproved(proposal)) {
      throw permanent("Proposal %s is %s".formatted(proposal.id(), proposal.status()));
    }
    String tip = branches.tip(proposal);
    if (commit != null
        && (commit.length() < 4 || !tip.startsWith(commit.toLowerCase(Locale.ROOT)))) {
      throw permanent(
          "%s is not the tip of %s, which is at %s"
              .formatted(commit, proposal.source().branch(), tip));
    }
    statuses.approve(proposal, tip);
    comments.addOnce(
        proposals.link(proposal),
        "approval " + tip + " " + lander.nick(),
        "Approved at %s on behalf of %s.".formatted(tip, lander.nick()));
    return find(proposal.change()).orElseThrow(() -> service.unseen(proposals.link(proposal)));
  }

  @Override
  public void comment(Change change, String key, String text) {
    find(change).ifPresent(proposal -> comments.addOnce(proposals.link(proposal), key, text));
  }

  @Override
  public void conclude(Change change, Status status, @Nullable String mergedRevision) {
    statuses.conclude(change, status, mergedRevision);
  }

  @Override
  public void deleteLandedBranch(Change change, Set<String> trunks) {
    branches.deleteLanded(change, trunks);
  }

  @Override
  public List<CommitCheck> checks(String commit) {
    return new StatusReports(service, repository).on(commit);
  }

  /** Checking whether the sources have moved costs a connection to each fork. */
  @Override
  public Duration restBetweenPreviews() {
    return Duration.ofMinutes(15);
  }

  @Override
  public void refreshDiff(Proposal proposal) {
    var written = service.post(proposals.link(proposal), Operation.named("scheduleDiffUpdates"));
    written.orFail(
        "refresh the diff of proposal " + proposal.id(),
        written.isForbidden() ? StatusWriter.TEAM_ADVICE : "");
  }

  @Override
  public String check() {
    String account = ApiEntry.lastSegment(people.bot().link());
    ApiEntry entry = repository.entry();
    String path = service.path(entry.link());
    var lookUp = Operation.named("getRefByPath").text("path", repository.ref());
    if (service.find(entry.link(), lookUp).isEmpty()) {
      throw permanent(path + " has no branch " + repository.ref());
    }
    if (!people.isTrusted(people.bot().link(), entry)) {
      throw permanent(
          "%s may not change proposals into %s: %s"
              .formatted(account, path, StatusWriter.TEAM_ADVICE));
    }
    var stranded = new TreeSet<String>();
    proposals.withStatus(ProposalFinder.OPEN, it -> missing.problem(it).ifPresent(stranded::add));
    if (!stranded.isEmpty()) {
      throw permanent(String.join("\n", stranded));
    }
    return "Launchpad knows the bot as %s, a trusted reviewer of %s".formatted(account, path);
  }
}
