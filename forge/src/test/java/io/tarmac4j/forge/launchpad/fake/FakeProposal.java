package io.tarmac4j.forge.launchpad.fake;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A merge proposal. A push changes neither its status nor its approval. */
public final class FakeProposal extends Entry {
  static final List<String> STATUSES =
      List.of(
          "Work in progress",
          "Needs review",
          "Approved",
          "Rejected",
          "Merged",
          "Code failed to merge",
          "Queued",
          "Superseded");
  private static final List<String> VOTES =
      List.of(
          "Approve",
          "Needs Fixing",
          "Needs Information",
          "Abstain",
          "Disapprove",
          "Needs Resubmitting");

  private record Verdict(FakePerson reviewer, String time, String revision) {
    static final Verdict NONE = new Verdict(null, null, null);
  }

  final FakeBranch source;
  final FakeBranch target;
  private final int number;
  private final FakePerson registrant;
  private final String created;
  private final List<ReviewSlot> slots = new CopyOnWriteArrayList<>();
  private final List<FakeComment> comments = new CopyOnWriteArrayList<>();
  private final List<FakePreviewDiff> diffs = new CopyOnWriteArrayList<>();
  private final List<FakeBug> bugs = new CopyOnWriteArrayList<>();
  private final AtomicInteger diffUpdates = new AtomicInteger();
  private volatile String status = "Needs review";
  private volatile Verdict verdict = Verdict.NONE;
  private volatile FakeBranch prerequisite;
  private volatile String message;
  private volatile String description;
  private volatile String mergedRevision;

  FakeProposal(int number, FakeBranch source, FakeBranch target, FakePerson registrant) {
    super(source.site, source.repository.path() + "/+merge/" + number, "branch_merge_proposal");
    this.number = number;
    this.source = source;
    this.target = target;
    this.registrant = registrant;
    this.created = site.now();
  }

  public FakeProposal message(String text) {
    message = text;
    return this;
  }

  public FakeProposal description(String text) {
    description = text;
    return this;
  }

  public FakeProposal after(FakeRepository repository, String branch) {
    prerequisite = new FakeBranch(repository, branch);
    return this;
  }

  /** Makes a preview diff, as Launchpad does some time after a push. */
  public FakeProposal makeDiff() {
    diffs.add(
        site.add(new FakePreviewDiff(this, prerequisite == null ? null : prerequisite.tip())));
    return this;
  }

  public FakeProposal fixes(FakeBug bug) {
    bugs.add(bug);
    return this;
  }

  /** Approves the source's tip, as the web page does. */
  public FakeProposal approve(FakePerson reviewer) {
    return setStatus(reviewer, "Approved", source.tip());
  }

  public FakeProposal supersede() {
    status = "Superseded";
    return this;
  }

  public FakeProposal setStatus(FakePerson caller, String next, String revision) {
    checkEditor(caller, "setStatus");
    switch (Arguments.oneOf("status", next, STATUSES)) {
      case "Work in progress", "Needs review" -> verdict = Verdict.NONE;
      case "Approved", "Rejected" -> {
        if (!target.repository.trusts(caller)) {
          throw new Refusal(500, "UserNotBranchReviewer");
        }
        verdict = new Verdict(caller, site.now(), revision);
      }
      case "Merged" -> mergedRevision = revision;
      default -> throw new Refusal(500, "AssertionError");
    }
    status = next;
    return this;
  }

  public FakeProposal requestReview(FakePerson reviewer) {
    slots.add(site.add(new ReviewSlot(this, reviewer)));
    return this;
  }

  /** Votes in the voter's own slot, else in a pending one of their team, else in a new one. */
  public FakeComment vote(FakePerson voter, String vote) {
    FakeComment comment = comment(voter, "", Arguments.oneOf("vote", vote, VOTES));
    ReviewSlot slot =
        slots.stream()
            .filter(own -> own.reviewer.equals(voter))
            .findFirst()
            .or(
                () ->
                    slots.stream()
                        .filter(s -> s.comment == null && s.reviewer.includes(voter))
                        .findFirst())
            .orElseGet(() -> requestReview(voter).slots.get(slots.size() - 1));
    slot.reviewer = voter;
    slot.comment = comment;
    return comment;
  }

  public FakeComment comment(FakePerson author, String content) {
    return comment(author, content, null);
  }

  private FakeComment comment(FakePerson author, String content, String vote) {
    FakeComment comment = site.add(new FakeComment(this, author, content, vote));
    comments.add(comment);
    return comment;
  }

  public int number() {
    return number;
  }

  public String status() {
    return status;
  }

  public String reviewedRevision() {
    return verdict.revision();
  }

  public String mergedRevision() {
    return mergedRevision;
  }

  /** What has been said on it, oldest first, leaving out bare votes. */
  public List<String> comments() {
    return comments.stream().map(c -> c.content).filter(text -> !text.isEmpty()).toList();
  }

  /** How often a new preview diff was asked for. */
  public int diffUpdates() {
    return diffUpdates.get();
  }

  private void checkEditor(FakePerson caller, String attribute) {
    if (!registrant.equals(caller)
        && !source.repository.owner.includes(caller)
        && !target.repository.trusts(caller)) {
      throw Refusal.unauthorized(this, attribute);
    }
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("queue_status", status);
    fields.put("source_git_repository_link", source.repository);
    fields.put("source_git_path", source.ref());
    fields.put("target_git_repository_link", target.repository);
    fields.put("target_git_path", target.ref());
    fields.put(
        "prerequisite_git_repository_link", prerequisite == null ? null : prerequisite.repository);
    fields.put("prerequisite_git_path", prerequisite == null ? null : prerequisite.ref());
    fields.put("registrant_link", registrant);
    fields.put("reviewer_link", verdict.reviewer());
    fields.put("date_reviewed", verdict.time());
    fields.put("reviewed_revid", verdict.revision());
    fields.put("date_created", created);
    fields.put("commit_message", message);
    fields.put("description", description);
    fields.put("merged_revision_id", mergedRevision);
    fields.put("private", source.repository.isPrivate() || target.repository.isPrivate());
  }

  @Override
  Map<String, List<? extends Entry>> collections() {
    return Map.of("votes", slots, "all_comments", comments, "bugs", bugs, "preview_diffs", diffs);
  }

  @Override
  Object write(String operation, Arguments arguments) {
    switch (operation) {
      case "setStatus" ->
          setStatus(
              arguments.caller(),
              arguments.text("status"),
              arguments.optional("revid").orElse(null));
      case "scheduleDiffUpdates" -> {
        checkEditor(arguments.caller(), operation);
        diffUpdates.incrementAndGet();
      }
      case "createComment" -> {
        return Answer.at(201, comment(arguments.caller(), arguments.text("content")).link());
      }
      default -> throw Refusal.noSuchOperation(operation);
    }
    return null;
  }

  @Override
  void patch(JsonNode changes, FakePerson caller) {
    allowOnly(changes, "commit_message", "description");
    checkEditor(caller, "commit_message");
    message = changes.has("commit_message") ? changes.get("commit_message").textValue() : message;
    description = changes.has("description") ? changes.get("description").textValue() : description;
  }
}
