package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out a request's latest approval and whether it stands, from the forge alone. A command or a
 * review counts before the bot has recorded it, so that every part gets the same answer.
 */
final class ApprovalState {
  /**
   * An approval.
   *
   * @param posted where it is recorded, if it is
   * @param ending why it no longer stands, recorded or not
   */
  record Given(
      BotRecord.Grant grant, BotRecord.@Nullable Posted posted, BotRecord.@Nullable Ending ending) {
    boolean stands() {
      return ending == null;
    }
  }

  final PullHistory history;
  private final Set<String> endsInComments = new HashSet<>();
  private final List<BotRecord.Grant> byReview;
  private final List<CommentCommand> unanswered;
  private final List<Given> all = new ArrayList<>();

  ApprovalState(PullHistory history) {
    this.history = history;
    this.byReview = new ReviewApprovals(history).all();
    this.unanswered = history.unanswered();
    recordedEndings().forEach(ending -> endsInComments.addAll(ending.ids()));
    for (BotRecord.Posted posted : history.records) {
      BotRecord.Grant grant = posted.record().grant();
      if (grant != null) {
        add(grant.stamp() == null ? grant.at(posted.comment().stamp()) : grant, posted);
      }
    }
    for (CommentCommand command : unanswered) {
      Request request = command.request();
      boolean approves = command.type() == RequestType.LAND || command.type() == RequestType.RETRY;
      if (request != null && approves && refusal(command).isEmpty()) {
        add(
            history.grant(command.id(), command.author(), command.comment().stamp(), request),
            null);
      }
    }
    if (standing().isEmpty()) {
      addFromReviews();
    }
  }

  List<Given> all() {
    return all;
  }

  List<CommentCommand> unanswered() {
    return unanswered;
  }

  Optional<Given> latest() {
    return all.isEmpty() ? Optional.empty() : Optional.of(all.get(all.size() - 1));
  }

  Optional<Given> standing() {
    return latest().filter(Given::stands);
  }

  boolean isEndRecorded(Given given) {
    return isEndRecorded(given.grant().id());
  }

  /** Whether the bot has nothing to answer or to record. */
  boolean isSettled() {
    return unanswered.isEmpty()
        && (!history.request.isOpen()
            || all.stream()
                .allMatch(it -> it.posted() != null && (it.stands() || isEndRecorded(it))));
  }

  private boolean isEndRecorded(String id) {
    return endsInComments.contains(id) || StatusPoster.endedIn(history.statuses()).contains(id);
  }

  /** An approval's id, those that it replaced, and all that the present reviews could give. */
  List<String> withReviews(BotRecord.Grant grant) {
    Stream<String> replaced =
        all.stream()
            .filter(it -> it.stands() && it.grant().given().isBefore(grant.given()))
            .map(it -> it.grant().id());
    return Stream.concat(ids(grant, any -> true).stream(), replaced).distinct().toList();
  }

  /** Why a command is not carried out, as Markdown. */
  Optional<String> refusal(CommentCommand command) {
    PullRequest request = history.request;
    RequestType type = command.type();
    boolean own = type == RequestType.CANCEL && command.author().equalsIgnoreCase(request.author());
    if (type.changes() && !own && !history.context.isLander(command.author())) {
      return Optional.of(
          "%s may not use `!%s`: only %s may"
              .formatted(
                  Markdown.code(command.author()),
                  type,
                  (type == RequestType.CANCEL ? "the author and " : "")
                      + history.context.landers()));
    } else if (command.error() != null) {
      return Optional.of(command.error());
    } else if (type == RequestType.STATUS || type == RequestType.CANCEL) {
      return Optional.empty();
    } else if (!request.isOpen()) {
      return Optional.of("This request is " + request.state().name().toLowerCase(Locale.ROOT));
    }
    String advice =
        "If you have reviewed the head, use `!%s %s`"
            .formatted(type == RequestType.TRY ? type : RequestType.LAND, request.head());
    return wrongCommit(command).map(why -> why + ". " + advice);
  }

  private Optional<String> wrongCommit(CommentCommand command) {
    String head = history.request.head();
    String named = command.commit();
    if (command.type() == RequestType.RETRY) {
      Optional<String> before =
          all.stream()
              .map(Given::grant)
              .filter(
                  grant ->
                      grant.given().compareTo(command.comment().stamp()) <= 0
                          && !grant.id().equals(command.id()))
              .reduce((earlier, later) -> later)
              .map(BotRecord.Grant::commit);
      return before.filter(head::equals).isPresent()
          ? Optional.empty()
          : Optional.of("The head has had no approval to retry");
    } else if (named != null && !head.startsWith(named)) {
      return Optional.of(Markdown.code(named) + " is not the head");
    }
    return head.equals(named) || history.headPrecedes(command.comment())
        ? Optional.empty()
        : Optional.of(
            history
                    .last(PullActivity.Kind.PUSH, PullActivity.Kind.HEAD)
                    .filter(it -> it.value().equals(head))
                    .isPresent()
                ? "The head was pushed too close to this command, or after it, so the full commit id is needed"
                : "The forge does not tell the bot when the head was pushed, so the full commit id is needed");
  }

  private void add(BotRecord.Grant grant, BotRecord.@Nullable Posted posted) {
    all.add(new Given(grant, posted, ending(grant, posted).orElse(null)));
    all.sort(Comparator.comparing(given -> given.grant().given()));
  }

  /** Adds the first that stands; or else a void one, so that its end is recorded and explained. */
  private void addFromReviews() {
    var used = new HashSet<String>();
    for (Given given : all) {
      used.add(given.grant().id());
      used.addAll(given.ending() == null ? List.of() : given.ending().ids());
    }
    List<Given> fresh =
        byReview.stream()
            .filter(grant -> !used.contains(grant.id()) && !isEndRecorded(grant.id()))
            .map(grant -> new Given(grant, null, ending(grant, null).orElse(null)))
            .toList();
    all.addAll(fresh.stream().filter(given -> !given.stands()).toList());
    // It is dated after the others, so that it is still the latest once it has been recorded.
    fresh.stream().filter(Given::stands).findFirst().map(this::afterOthers).ifPresent(all::add);
  }

  private Given afterOthers(Given given) {
    Stamp last =
        Stream.concat(all.stream(), Stream.of(given))
            .map(it -> it.grant().given())
            .max(Comparator.naturalOrder())
            .orElseThrow();
    return new Given(given.grant().at(last), null, null);
  }

  private Optional<BotRecord.Ending> ending(
      BotRecord.Grant grant, BotRecord.@Nullable Posted posted) {
    List<String> own = List.of(grant.id());
    if (history.request.state() == PullRequest.State.MERGED
        && !endsInComments.contains(grant.id())) {
      return Optional.empty();
    } else if (isEndRecorded(grant.id())) {
      return recordedEndings()
          .filter(ending -> ending.ids().contains(grant.id()))
          .reduce((earlier, later) -> later)
          .or(() -> Optional.of(BotRecord.Ending.of(own, "it has been used already")));
    } else if (posted != null && posted.comment().edited()) {
      return Optional.of(BotRecord.Ending.of(own, "the comment that records it has been edited"));
    } else if (posted == null && history.handledByFormerBot(grant.id())) {
      return Optional.of(
          BotRecord.Ending.of(own, "the bot has answered it before, under another login"));
    }
    for (CommentCommand command : unanswered) {
      if (command.type() == RequestType.CANCEL
          && follows(command, grant)
          && refusal(command).isEmpty()) {
        var ids = ids(grant, other -> follows(command, other));
        return Optional.of(BotRecord.Ending.of(ids, "cancelled by " + command.author()));
      }
    }
    // The change may have no time. Only a review that nothing has followed is surely later.
    Instant lastChange = history.request.updatedAt().minusSeconds(1);
    Predicate<BotRecord.Grant> voidToo =
        other ->
            posted != null
                && other.commit().equals(grant.commit())
                && other.given().time().isBefore(lastChange);
    boolean withdrawn =
        ReviewApprovals.gave(grant)
            && byReview.stream().noneMatch(it -> it.id().equals(grant.id()));
    return Voiding.of(history, grant, posted != null)
        .map(why -> BotRecord.Ending.of(ids(grant, voidToo), why))
        .or(
            () ->
                Optional.of(BotRecord.Ending.of(own, "its review or label is gone"))
                    .filter(it -> withdrawn));
  }

  private static boolean follows(CommentCommand command, BotRecord.Grant grant) {
    Stamp stamp = command.comment().stamp();
    boolean sameComment = grant.id().startsWith("c" + command.comment().id() + "-");
    return sameComment ? command.id().compareTo(grant.id()) > 0 : !stamp.isBefore(grant.given());
  }

  private List<String> ids(BotRecord.Grant grant, Predicate<BotRecord.Grant> others) {
    return Stream.concat(Stream.of(grant), byReview.stream().filter(others))
        .map(BotRecord.Grant::id)
        .distinct()
        .toList();
  }

  private Stream<BotRecord.Ending> recordedEndings() {
    return history.records.stream().flatMap(it -> Stream.ofNullable(it.record().ending()));
  }
}
