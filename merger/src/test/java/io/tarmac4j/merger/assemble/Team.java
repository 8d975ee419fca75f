package io.tarmac4j.merger.assemble;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * A team at work, and a model of what trunk should hold. Each edit adds one file, and has an author
 * of the same name, so both the content and the credits of a landing can be predicted.
 */
final class Team {
  private static final PersonIdent SOMEONE = author("someone");

  private static final class Topic {
    String name;
    ObjectId tip;
    Topic prerequisite;
    String forkPoint;
    List<String> edits = new ArrayList<>();
    boolean merged;
    boolean mergedTrunk;
    boolean onRewritten;
    Change landedUnder;
  }

  final List<String> story = new ArrayList<>();
  int landings;
  int sentBack;
  private final Random random;
  private final MergeMethod method;
  private final TeamBot bot;
  private final TeamRepository git;
  private final List<Topic> topics = new ArrayList<>();
  private final Map<String, String> expected = new TreeMap<>(Map.of("README", "A project.\n"));
  private final List<List<String>> arrivals = new ArrayList<>();
  private final Set<String> reverted = new HashSet<>();
  private final Set<String> picked = new HashSet<>();

  private ObjectId trunk;
  private int counter;

  Team(Random random, MergeMethod method, TeamBot bot) throws IOException {
    this.random = random;
    this.method = method;
    this.bot = bot;
    this.git = bot.repository;
    trunk = git.commit(expected, SOMEONE, "Start");
  }

  void step() throws IOException {
    Topic topic = topics.isEmpty() ? null : any(topics);
    switch (topic == null ? 0 : random.nextInt(18)) {
      case 0 -> start(null);
      case 1, 2 -> start(topic);
      case 3, 4 -> edit(topic);
      case 5 -> amend(topic);
      case 6 -> rebase(topic);
      case 7, 8 -> mergeTrunk(topic);
      case 9, 10 -> revert();
      case 11 -> cherryPick(topic);
      case 12 -> pushByHand();
      case 13 -> repeatJob(topic);
      default -> approve(topic);
    }
  }

  /** Starts a branch, under the name of a merged one if nothing depends on that. */
  private void start(Topic prerequisite) throws IOException {
    var topic = new Topic();
    Optional<Topic> done =
        topics.stream()
            .filter(
                it ->
                    it.merged
                        && !it.equals(prerequisite)
                        && dependents(it).isEmpty()
                        && random.nextBoolean())
            .findFirst();
    done.ifPresent(topics::remove);
    topic.name = done.map(it -> it.name).orElse("b" + counter++);
    topic.prerequisite = prerequisite;
    topic.tip = prerequisite == null ? trunk : prerequisite.tip;
    topic.forkPoint = topic.tip.name();
    topics.add(topic);
    story.add(
        "start " + topic.name + " on " + (prerequisite == null ? "trunk" : prerequisite.name));
    edit(topic);
  }

  private void edit(Topic topic) throws IOException {
    String edit = "e" + counter++;
    topic.tip = commit(topic.tip, edit, "Add " + edit);
    topic.edits.add(edit);
    topic.merged = false;
    story.add(topic.name + " adds " + edit);
  }

  private void amend(Topic topic) throws IOException {
    RevCommit last = git.git().parseCommit(topic.tip);
    String edit = last.getAuthorIdent().getName();
    if (!topic.merged && topic.edits.remove(edit)) {
      story.add(topic.name + " drops " + edit);
      topic.tip = last.getParent(0).copy();
      dependents(topic).forEach(it -> it.onRewritten = true);
      if (topic.edits.isEmpty() || random.nextBoolean()) {
        edit(topic);
      }
    }
  }

  private void rebase(Topic topic) throws IOException {
    List<String> left =
        topic.edits.stream()
            .filter(it -> !expected.containsKey(it) && !reverted.contains(it))
            .toList();
    if (left.isEmpty() || (topic.prerequisite != null && !topic.prerequisite.merged)) {
      return;
    }
    story.add(topic.name + " is rebased");
    topic.tip = trunk;
    for (String edit : left) {
      topic.tip = commit(topic.tip, edit, "Add " + edit);
    }
    topic.edits = new ArrayList<>(left);
    topic.prerequisite = null;
    topic.mergedTrunk = false;
    topic.onRewritten = false;
    dependents(topic).forEach(it -> it.onRewritten = true);
  }

  private void mergeTrunk(Topic topic) throws IOException {
    Optional<Map<String, String>> files = git.merge(topic.tip, trunk);
    if (files.isPresent() && !topic.merged) {
      story.add(topic.name + " merges trunk");
      topic.tip = git.commit(files.get(), SOMEONE, "Merge trunk " + counter++, topic.tip, trunk);
      topic.edits.retainAll(files.get().keySet());
      topic.mergedTrunk = true;
    }
  }

  private void revert() throws IOException {
    if (!arrivals.isEmpty()) {
      List<String> edits = arrivals.remove(random.nextInt(arrivals.size()));
      expected.keySet().removeAll(edits);
      reverted.addAll(edits);
      byHand("revert " + edits);
    }
  }

  /** Half of the picks come from another target, and so carry the bot's trailer. */
  private void cherryPick(Topic topic) throws IOException {
    String edit = topic.edits.isEmpty() ? "README" : any(topic.edits);
    if (!expected.containsKey(edit) && !reverted.contains(edit)) {
      String trailer =
          random.nextBoolean() ? "" : "\n\nTarmac-Proposal: " + topic.name + " " + topic.tip.name();
      story.add("cherry-pick " + edit + (trailer.isEmpty() ? "" : " with a trailer"));
      trunk = commit(trunk, edit, "Add " + edit + trailer);
      expected.put(edit, edit + "\n");
      arrivals.add(List.of(edit));
      picked.add(edit);
    }
  }

  private void pushByHand() throws IOException {
    String file = random.nextBoolean() ? any(List.copyOf(expected.keySet())) : "h" + counter++;
    expected.put(file, "By hand " + counter++ + "\n");
    byHand("trunk edits " + file);
  }

  private void repeatJob(Topic topic) throws IOException {
    if (topic.merged && topic.landedUnder != null) {
      story.add("the job of " + topic.name + " is repeated");
      try {
        assertThat(bot.land(trunk, topic.landedUnder)).isEqualTo(trunk);
      } catch (JobAborted refused) {
        throw new AssertionError(refused.outcome().toString());
      }
    }
  }

  private void approve(Topic topic) throws IOException {
    if (topic.prerequisite != null && !topic.prerequisite.merged) {
      approve(topic.prerequisite);
      return;
    }
    story.add("approve " + topic.name);
    var approval = new Proposal.Approval(topic.tip.name(), Instant.now(), "grace");
    Change change = propose(topic, Status.APPROVED, approval);
    ObjectId before = trunk;
    try {
      trunk = bot.land(trunk, change);
    } catch (JobAborted refused) {
      story.add(
          "sent back: " + refused.outcome().toString().replaceAll(".*summary=|, comment=.*", ""));
      assertThat(refused.outcome())
          .isInstanceOfSatisfying(Outcome.Refused.class, it -> assertThat(it.skip()).isFalse());
      assertThat(mayBeSentBack(topic)).as("it may be sent back").isTrue();
      topic.merged = false;
      sentBack++;
      return;
    }
    List<String> arrived = topic.edits.stream().filter(it -> !expected.containsKey(it)).toList();
    arrived.forEach(edit -> expected.put(edit, edit + "\n"));
    assertThat(git.files(trunk)).isEqualTo(expected);
    if (!arrived.isEmpty()) {
      assertThat(git.credited(before, trunk)).containsExactlyInAnyOrderElementsOf(arrived);
      arrivals.add(arrived);
      landings++;
    } else if (method != MergeMethod.MERGE) {
      assertThat(trunk).as("no commit is needed").isEqualTo(before);
    }
    topic.merged = true;
    topic.landedUnder = trunk.equals(before) ? null : change;
    propose(topic, Status.MERGED, approval);
  }

  /** Everything else must land. */
  private boolean mayBeSentBack(Topic topic) {
    for (Topic it = topic; it != null; it = it.prerequisite) {
      boolean conflicts =
          it.edits.stream()
              .anyMatch(edit -> picked.contains(edit) && !(edit + "\n").equals(expected.get(edit)));
      if (conflicts || (it.onRewritten && (method == MergeMethod.MERGE || topic.mergedTrunk))) {
        return true;
      }
    }
    return topic.edits.stream().anyMatch(reverted::contains);
  }

  private Change propose(Topic topic, Status status, Proposal.Approval approval) {
    String before = topic.prerequisite == null ? null : topic.prerequisite.name;
    return bot.propose(topic.name, topic.tip, before, List.of(topic.forkPoint), status, approval);
  }

  private ObjectId commit(ObjectId parent, String edit, String message) throws IOException {
    Map<String, String> files = git.files(parent);
    files.put(edit, edit + "\n");
    // The number keeps a rebased or picked commit from getting its old id.
    String text = message.replaceFirst("(?m)$", "\n\nNumber " + counter++);
    return git.commit(files, author(edit), text, parent);
  }

  private void byHand(String what) throws IOException {
    story.add(what);
    trunk = git.commit(expected, SOMEONE, what, trunk);
  }

  private List<Topic> dependents(Topic topic) {
    return topics.stream().filter(it -> topic.equals(it.prerequisite)).toList();
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private static PersonIdent author(String name) {
    return new PersonIdent(name, name + "@example.org", Instant.EPOCH, ZoneOffset.UTC);
  }
}
