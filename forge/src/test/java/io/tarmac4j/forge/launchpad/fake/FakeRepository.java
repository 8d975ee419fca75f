package io.tarmac4j.forge.launchpad.fake;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;

/** Launchpad's record of a real Git repository. */
public final class FakeRepository extends Entry {
  private static final List<String> OPEN = List.of("Work in progress", "Needs review", "Approved");

  final FakePerson owner;
  private final FakeProject project;
  private final Path gitDir;
  private final Deque<FakeProposal> into = new ConcurrentLinkedDeque<>();
  private final Deque<FakeProposal> from = new ConcurrentLinkedDeque<>();
  private final Deque<Plain> reports = new ConcurrentLinkedDeque<>();
  private volatile FakePerson reviewers;
  private volatile String sshUrl;
  private volatile String httpsUrl;
  private volatile String defaultBranch = "refs/heads/main";
  private volatile boolean secret;

  FakeRepository(FakePerson owner, FakeProject project, Path gitDir) {
    super(
        owner.site,
        owner.path() + "/" + project.path() + "/+git/" + project.path(),
        "git_repository");
    this.owner = owner;
    this.project = project;
    this.gitDir = gitDir;
    this.sshUrl = gitDir.toString();
    this.httpsUrl = gitDir.toString();
  }

  /** The addresses that it gives out; both are its directory until this is called. */
  public FakeRepository servedAt(String ssh, String https) {
    sshUrl = ssh;
    httpsUrl = https;
    return this;
  }

  public FakeRepository reviewedBy(FakePerson team) {
    reviewers = team;
    return this;
  }

  public FakeRepository defaultBranch(String ref) {
    defaultBranch = ref;
    return this;
  }

  public FakeRepository makePrivate() {
    secret = true;
    return this;
  }

  /** Proposes a branch of this repository for another's default branch. */
  public FakeProposal propose(String branch, FakeRepository target, FakePerson registrant) {
    return propose(
        branch, target, target.defaultBranch.substring("refs/heads/".length()), registrant);
  }

  public FakeProposal propose(
      String branch, FakeRepository target, String targetBranch, FakePerson registrant) {
    var proposal =
        site.add(
            new FakeProposal(
                site.nextId(),
                new FakeBranch(this, branch),
                new FakeBranch(target, targetBranch),
                registrant));
    from.addFirst(proposal);
    target.into.addFirst(proposal);
    proposal.requestReview(target.reviewers == null ? target.owner : target.reviewers);
    return proposal;
  }

  /** Adds a revision status report with these fields. */
  public void report(String commit, Map<String, ?> fields) {
    var all = new HashMap<String, Object>(fields);
    all.put("commit_sha1", commit);
    reports.add(
        site.add(
            new Plain(site, path() + "/+status/" + site.nextId(), "revision_status_report", all)));
  }

  public Entry ciBuild(String state) {
    return site.add(
        new Plain(
            site, path() + "/+build/" + site.nextId(), "ci_build", Map.of("buildstate", state)));
  }

  /** The commit that a branch is at, or null. */
  public String tip(String branch) {
    try (var git = new FileRepositoryBuilder().setGitDir(gitDir.toFile()).build()) {
      Ref ref = git.exactRef(branch.startsWith("refs/") ? branch : "refs/heads/" + branch);
      return ref == null ? null : git.parseCommit(ref.getObjectId()).name();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String shortPath() {
    return equals(project.defaultRepository) ? project.path() : owner.path() + "/" + project.path();
  }

  boolean isPrivate() {
    return secret;
  }

  boolean trusts(FakePerson person) {
    return owner.includes(person) || (reviewers != null && reviewers.includes(person));
  }

  Entry ref(String branch) {
    return tip(branch) == null ? null : new FakeBranch(this, branch);
  }

  List<FakeProposal> proposalsInto(Predicate<FakeProposal> which) {
    return into.stream().filter(which).toList();
  }

  List<FakeProposal> proposalsFrom(Predicate<FakeProposal> which) {
    return from.stream().filter(which).toList();
  }

  static boolean isOpen(FakeProposal proposal) {
    return OPEN.contains(proposal.status());
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("name", project.path());
    fields.put("unique_name", path());
    fields.put("git_identity", "lp:" + shortPath());
    fields.put("git_ssh_url", sshUrl);
    fields.put("git_https_url", secret ? null : httpsUrl);
    fields.put("default_branch", defaultBranch);
    fields.put("owner_link", owner);
    fields.put("reviewer_link", reviewers);
    fields.put("target_link", project);
    fields.put("private", secret);
  }

  @Override
  Map<String, List<? extends Entry>> collections() {
    return Map.of(
        "landing_candidates", proposalsInto(FakeRepository::isOpen),
        "landing_targets", proposalsFrom(any -> true));
  }

  @Override
  Object read(String operation, Arguments arguments) {
    return switch (operation) {
      case "getMergeProposals" -> {
        List<String> asked = arguments.list("status");
        asked.forEach(status -> Arguments.oneOf("status", status, FakeProposal.STATUSES));
        yield proposalsInto(found -> (asked.isEmpty() ? OPEN : asked).contains(found.status()));
      }
      case "getStatusReports" ->
          reports.stream()
              .filter(it -> it.value("commit_sha1").equals(arguments.text("commit_sha1")))
              .toList();
      case "getRefByPath" -> ref(arguments.text("path").replaceFirst("^refs/heads/", ""));
      case "isPersonTrustedReviewer" -> trusts(arguments.link("reviewer", FakePerson.class));
      default -> super.read(operation, arguments);
    };
  }
}
