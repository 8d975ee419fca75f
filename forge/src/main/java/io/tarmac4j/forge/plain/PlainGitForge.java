package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.PrerequisiteTips;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.forge.plain.ProposalRecord.Comment;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.concurrent.Caches;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** The proposals into one branch of any Git remote. A proposal's id is its branch's name. */
public final class PlainGitForge implements ProposalRefs, Forge {
  private static final int MAX_PREFETCHED = 100;

  private final Remote remote;
  private final Supplier<Person> bot;
  private final ObjectCache objects;
  private final TrunkResolver trunk;
  private final RecordStore records;
  private final ReviewActions reviewing;
  private final StrandedRecords stranded;
  private final MergeDetection merges;

  /** The record behind each proposal read from a fetch, by identity, while its reader holds it. */
  private final Map<Proposal, ProposalRecord> fetchedRecords = Caches.byIdentity();

  /** Records that were offered to a fetch already; each is offered once. */
  private final Map<ObjectId, Boolean> prefetched = Caches.recent();

  /**
   * A forge that is set up without a config file.
   *
   * @param branch the target branch; null for the remote's default
   * @param cache a directory that may be shared, and deleted at any time
   * @param bot who writes comments and verdicts
   */
  public PlainGitForge(Remote remote, @Nullable String branch, Path cache, Supplier<Person> bot) {
    this.remote = remote;
    this.bot = bot;
    this.objects = new ObjectCache(cache.resolve("records.git"));
    this.trunk = new TrunkResolver(remote, branch, objects);
    this.records =
        new RecordStore(remote, objects, new ClosedRecords(cache.resolve("closed-records")));
    var history = new ObjectCache(cache.resolve("history.git"));
    this.reviewing = new ReviewActions(trunk, records, new SourceBranches(objects, history));
    this.stranded =
        new StrandedRecords(remote, objects, new ClosedRecords(cache.resolve("closed-elsewhere")));
    this.merges = new MergeDetection(trunk, records, bot, cache.resolve("merges-checked"));
  }

  @Override
  public Optional<Reviewing> reviewCommands() {
    return Optional.of(reviewing);
  }

  @Override
  public boolean checksPushAccess() {
    return true;
  }

  @Override
  public Branch trunk() {
    return trunk.branch();
  }

  @Override
  public List<Proposal> approved() {
    return open().stream().filter(proposal -> proposal.status() == Status.APPROVED).toList();
  }

  @Override
  public List<Proposal> open() {
    var listing = records.list(trunk.name());
    if (!listing.refs().containsKey(trunk.branch().ref()) && trunk.refresh()) {
      listing = records.list(trunk.name());
    }
    stranded.warn(trunk.name(), listing.refs());
    return listing.open().values().stream().map(RecordStore.Listed::proposal).toList();
  }

  @Override
  public List<ProposalDetails> openDetails() {
    var open = records.openRecords(trunk.name());
    stranded.warn(trunk.name(), records.lastListing().refs());
    return open.stream().map(ProposalRecord::details).toList();
  }

  @Override
  public ProposalDetails details(Proposal proposal) {
    return record(proposal).details();
  }

  @Override
  public List<String> detectMerges(MergeFinder finder) throws IOException {
    return merges.run(finder);
  }

  @Override
  public Optional<Proposal> findOrOpen(String name, Person requester) {
    Optional<Proposal> found = find(name);
    return found
        .filter(it -> it.status() != Status.MERGED)
        .or(() -> reviewing.openForTry(name, requester))
        .or(() -> found);
  }

  @Override
  public Optional<Proposal> find(String name) {
    String branch = new Branch(remote, name).name();
    return records.find(trunk.name(), branch).map(ProposalRecord::proposal);
  }

  @Override
  public List<String> refsToFetch(List<Change> changes, Repository mirror) throws IOException {
    var branches = new LinkedHashSet<String>();
    changes.forEach(change -> branches.add(change.proposal()));
    for (var listed : records.lastListing().open().values()) {
      if (listed.proposal().status() == Status.APPROVED
          && branches.size() < MAX_PREFETCHED
          && prefetched.putIfAbsent(listed.commit(), true) == null
          && !mirror.getObjectDatabase().has(listed.commit())) {
        branches.add(listed.proposal().id());
      }
    }
    String target = trunk.name();
    return branches.stream()
        .flatMap(branch -> Stream.of(Constants.R_HEADS + branch, RecordRefs.of(target, branch)))
        .toList();
  }

  @Override
  public Optional<Proposal> find(Change change, Repository mirror, Map<String, ObjectId> fetched)
      throws IOException {
    String ref = RecordRefs.of(trunk.name(), change.proposal());
    var record = records.read(mirror, trunk.name(), ref, fetched.get(ref));
    var proposal = record.map(ProposalRecord::proposal);
    proposal.ifPresent(found -> fetchedRecords.put(found, record.orElseThrow()));
    return proposal;
  }

  @Override
  public List<Proposal> prerequisites(Proposal proposal) {
    return Optional.ofNullable(proposal.prerequisite())
        .flatMap(source -> find(source.branch()))
        .filter(found -> found.status() != Status.SUPERSEDED)
        .stream()
        .toList();
  }

  @Override
  public PrerequisiteTips prerequisiteTips(Proposal proposal) {
    var before =
        Optional.ofNullable(proposal.prerequisite())
            .flatMap(source -> records.find(trunk.name(), source.branch()));
    return new PrerequisiteTips(
        record(proposal).seenCommits().forkPoints(),
        before.map(SeenCommits::knownTips).orElse(List.of()));
  }

  @Override
  public Branch source(Proposal proposal) {
    return new Branch(remote, Constants.R_HEADS + proposal.source().branch());
  }

  @Override
  public List<Vote> votes(Proposal proposal) {
    return record(proposal).votes();
  }

  @Override
  public Review review(Proposal proposal) {
    var record = record(proposal);
    var approval = record.approval();
    Person reviewer = approval == null ? null : approval.reviewer();
    return new Review(record.proposer(), reviewer, record.votes(), List.of());
  }

  @Override
  public List<String> comments(Proposal proposal) {
    return record(proposal).comments().stream().map(Comment::text).toList();
  }

  @Override
  public boolean isAmong(String email, List<String> allowed) {
    return allowed.stream().anyMatch(glob -> AddressGlob.compile(glob).matcher(email).matches());
  }

  @Override
  public Proposal approve(String name, @Nullable String commit, Person lander) {
    return reviewing.land(name, commit, lander);
  }

  @Override
  public void comment(Change change, String key, String text) {
    update(change, "Comment on", record -> record.with(new Comment(key, text, null), change));
  }

  @Override
  public void conclude(Change change, Status status, @Nullable String mergedRevision) {
    update(
        change,
        "Set " + status + " on",
        it -> it.proposal().standsAt(change) ? it.with(status, mergedRevision) : it);
  }

  @Override
  public void deleteLandedBranch(Change change, Set<String> trunks) {
    new LandedSources(trunk, records, objects).delete(change, trunks);
  }

  @Override
  public String check() {
    return new RemoteCheck(remote, trunk, objects, records, stranded).run();
  }

  private void update(Change change, String action, UnaryOperator<ProposalRecord> edit) {
    records.update(trunk.name(), change.proposal(), bot.get(), action, found -> found.map(edit));
  }

  private ProposalRecord record(Proposal proposal) {
    return Optional.ofNullable(fetchedRecords.get(proposal))
        .or(() -> records.find(trunk.name(), proposal.id()))
        .orElseThrow(() -> permanent("The proposal " + proposal.id() + " has been deleted."));
  }
}
