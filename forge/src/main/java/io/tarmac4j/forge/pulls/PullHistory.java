package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One reading of a request and of all that has been done on it. */
final class PullHistory {
  /** How much older than a command a push must be, for its giver to have seen that push. */
  static final Duration MARGIN = Duration.ofSeconds(5);

  private static final Set<RequestType> NEVER_SKIPPED =
      Set.of(RequestType.LAND, RequestType.RETRY, RequestType.CANCEL);

  final PullContext context;

  /** The request as the forge shows it. */
  final PullRequest shown;

  /** The same, as if the bot had never moved its branch for {@code update_source}. */
  final PullRequest request;

  final PullActivity activity;
  final List<BotRecord.Posted> records;
  private @Nullable List<PullStatus> statuses;
  private final PullStacks stacks;
  private final @Nullable Instant editedBy;
  private final PullIndex.@Nullable Sighting sighting;
  private final Map<String, String> movedFrom = new HashMap<>();
  private final Lazy<List<PullActivity.Step>> rebases = new Lazy<>(this::findRebases);

  PullHistory(
      PullContext context, PullRequest request, PullStacks stacks, PullIndex.@Nullable Row known) {
    this.context = context;
    this.shown = request;
    this.stacks = stacks;
    this.sighting = known == null ? null : known.sighting();
    this.editedBy = known == null ? null : known.editedBy(request);
    this.activity = context.api().activity(request);
    this.records = records(context, request.number(), activity);

    records.stream()
        .flatMap(it -> Stream.ofNullable(it.record().move()))
        .forEach(move -> movedFrom.put(move.to(), move.from()));
    this.request = request.withHead(movedFrom.getOrDefault(request.head(), request.head()));
  }

  static List<BotRecord.Posted> records(PullContext context, long number, PullActivity activity) {
    return activity.comments().stream()
        .filter(comment -> context.isBot(comment.author()))
        .flatMap(comment -> BotRecord.read(comment, number, context.recordKey()).stream())
        .toList();
  }

  /** The bot's statuses on the head, read when first needed. */
  List<PullStatus> statuses() {
    if (statuses == null) {
      statuses =
          activity
              .statuses(request.head())
              .orElseGet(() -> context.api().statuses(request.number(), request.head()));
    }
    return statuses;
  }

  /** The commits to which the bot has moved the branch. */
  Set<String> movedTo() {
    return movedFrom.keySet();
  }

  /** The approved commit that the bot replaced by this one; or else this one. */
  String unmoved(String commit) {
    return movedFrom.getOrDefault(commit, commit);
  }

  /** Whether the forge has yet to make the latest push the request's head. */
  boolean headLags() {
    return request.isOpen()
        && (request.head().isEmpty()
            || activity
                .sourceTip()
                .filter(tip -> !unmoved(tip).equals(request.head()))
                .isPresent());
  }

  boolean hasComment(String key) {
    return records.stream().anyMatch(posted -> posted.record().key().equals(key));
  }

  /**
   * Whether another login has answered this command or review, as the bot did before its account
   * was changed. Anyone can imitate that, so it counts only until the bot first writes on the
   * request.
   */
  boolean handledByFormerBot(String id) {
    return activity.comments().stream()
        .takeWhile(it -> records.isEmpty() || it.id() < records.get(0).comment().id())
        .anyMatch(it -> BotRecord.idsNamedIn(it).contains(id));
  }

  /** Whether a person has given a command with the bot's own account. */
  boolean hasOwnCommand() {
    return activity.comments().stream()
        .filter(it -> context.isBot(it.author()))
        .filter(it -> records.stream().noneMatch(posted -> posted.comment().equals(it)))
        .anyMatch(it -> !CommentCommand.in(it, "-", context.config()).isEmpty());
  }

  /**
   * Whether the description was edited between two polls, perhaps after this. Later activity hides
   * the time of such an edit, on a forge that keeps no record of it.
   */
  boolean mayHaveBeenEditedSince(Stamp stamp) {
    Instant latest = editedBy;
    if (latest == null
        || latest.isBefore(stamp.time())
        || steps(PullActivity.Kind.DESCRIPTION).stream().anyMatch(it -> !it.actor().isEmpty())) {
      return false;
    }
    return Stream.of(
                activity.comments().stream().map(PullActivity.Comment::stamp),
                activity.reviews().stream().map(PullActivity.Verdict::stamp),
                activity.steps().stream().map(PullActivity.Step::stamp))
            .flatMap(it -> it)
            .anyMatch(it -> stamp.isBefore(it) && !it.time().isAfter(latest))
        || latest.isAfter(stamp.time().plus(MARGIN));
  }

  List<CommentCommand> unanswered() {
    return activity.comments().stream()
        .flatMap(it -> CommentCommand.in(it, context.api().bot(), context.config()).stream())
        .filter(command -> !hasComment(command.id()))
        // An old approval is answered again, to say that it has ended, and a cancellation always
        // counts.
        .filter(
            command -> NEVER_SKIPPED.contains(command.type()) || !handledByFormerBot(command.id()))
        .toList();
  }

  List<PullActivity.Step> steps(PullActivity.Kind kind) {
    return peoplesSteps().stream().filter(step -> step.kind() == kind).toList();
  }

  Optional<PullActivity.Step> last(PullActivity.Kind... kinds) {
    return peoplesSteps().stream()
        .filter(step -> List.of(kinds).contains(step.kind()))
        .reduce((earlier, later) -> later);
  }

  boolean isTrusted(PullActivity.Step step) {
    return context.isTrusted(
        step.actor().isEmpty() ? request.author() : step.actor(), step.byWriter());
  }

  boolean isForTarget() {
    return stacks.leadsToTrunk(request);
  }

  /** Whether the base has been changed since then, other than to follow a prerequisite. */
  boolean baseChangedSince(Stamp stamp) {
    return rebases.get().stream().anyMatch(step -> !step.stamp().isBefore(stamp));
  }

  /** The branch that must land first. It stays so after the request has followed it to trunk. */
  Optional<String> prerequisite() {
    if (!request.base().equals(context.trunk())) {
      return Optional.of(request.base());
    }
    Optional<String> approvedOn =
        records.stream()
            .flatMap(it -> Stream.ofNullable(it.record().grant()))
            .flatMap(it -> Stream.ofNullable(it.base()))
            .filter(it -> !context.isATrunk(it))
            .reduce((earlier, later) -> later);
    if (approvedOn.isPresent()
        && last(PullActivity.Kind.BASE, PullActivity.Kind.AUTOMATIC_BASE)
            .filter(it -> it.kind() == PullActivity.Kind.AUTOMATIC_BASE)
            .isPresent()) {
      return approvedOn;
    }
    return activity.mayHaveFollowedPrerequisite()
        ? last(PullActivity.Kind.BASE)
            .filter(step -> !rebases.get().contains(step))
            .map(PullActivity.Step::value)
        : Optional.empty();
  }

  /** Whether the present head is known to have been the head when this comment was written. */
  boolean headPrecedes(PullActivity.Comment comment) {
    Optional<PullActivity.Step> push = last(PullActivity.Kind.PUSH, PullActivity.Kind.HEAD);
    // The forge's record of a push can come late, and the head may have left and come back since.
    boolean seen =
        sighting != null
            && sighting.head().equals(request.head())
            && sighting.lastComment() < comment.id()
            && push.stream()
                .allMatch(
                    it ->
                        it.value().equals(request.head())
                            && it.stamp().time().isBefore(sighting.time().plus(MARGIN)));
    return seen || headPrecedes(comment.stamp());
  }

  private boolean headPrecedes(Stamp stamp) {
    return last(PullActivity.Kind.PUSH, PullActivity.Kind.HEAD)
        .filter(push -> push.value().equals(request.head()))
        .filter(push -> !push.stamp().time().plus(MARGIN).isAfter(stamp.time()))
        .isPresent();
  }

  /** The reviews that are votes: by trusted people other than the author. */
  List<PullActivity.Verdict> votes() {
    return activity.reviews().stream()
        .filter(it -> !it.reviewer().equalsIgnoreCase(request.author()))
        .filter(it -> context.isTrusted(it.reviewer(), it.byWriter()))
        .filter(it -> it.kind() != Vote.Kind.APPROVE || !baseChangedSince(it.stamp()))
        .toList();
  }

  /** The commit that a review is of, if that is known. */
  @Nullable String commitOf(PullActivity.Verdict review) {
    return review.commit() == null && headPrecedes(review.stamp())
        ? request.head()
        : review.commit();
  }

  /** An approval of the head and of the present text. */
  BotRecord.Grant grant(String id, String by, @Nullable Stamp stamp, @Nullable Request command) {
    Long push =
        last(PullActivity.Kind.PUSH)
            .filter(step -> step.value().equals(request.head()))
            .map(PullActivity.Step::id)
            .orElse(null);
    return new BotRecord.Grant(
        id,
        request.head(),
        by,
        stamp,
        digest(request.title()),
        digest(request.description()),
        request.base(),
        push,
        command == null ? null : command.priority(),
        command == null ? null : command.alone());
  }

  private List<PullActivity.Step> findRebases() {
    return steps(PullActivity.Kind.BASE).stream()
        .filter(step -> !stacks.followsPrerequisite(step, request))
        .toList();
  }

  /** The steps without the bot's moves of the branch, there and back. */
  private List<PullActivity.Step> peoplesSteps() {
    var steps = new ArrayList<PullActivity.Step>();
    String head = "";
    for (PullActivity.Step step : activity.steps()) {
      boolean isPush = step.kind() == PullActivity.Kind.PUSH;
      boolean isMove = movedFrom.containsKey(step.value()) || movedFrom.containsKey(head);
      if (!isPush || !isMove || !(head.isEmpty() || unmoved(step.value()).equals(unmoved(head)))) {
        steps.add(step);
      }
      head = isPush ? step.value() : head;
    }
    return steps;
  }

  static String digest(String text) {
    return Sha256.of(List.of(text));
  }
}
