package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Vote;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/**
 * Reads the votes that count: the latest of each trusted reviewer whose account is not suspended.
 */
record VoteReader(WebService service, TargetRepository repository, People people) {
  private record Cast(Vote.Kind kind, Instant time) {
    Vote by(Person reviewer) {
      return new Vote(reviewer, kind, null, time.isAfter(Instant.EPOCH) ? time : null);
    }

    Cast orLater(Cast other) {
      return other.time.isAfter(time) ? other : this;
    }
  }

  List<Vote> on(String proposal) {
    var latest = new LinkedHashMap<String, Cast>();
    for (ApiEntry slot : service.list(proposal + "/votes")) {
      slot.text("reviewer_link")
          .filter(reviewer -> people.isTrusted(reviewer, repository.entry()))
          .filter(reviewer -> slot.is("is_pending") || people.account(reviewer).isPresent())
          .ifPresent(
              reviewer ->
                  cast(slot).ifPresent(cast -> latest.merge(reviewer, cast, Cast::orLater)));
    }
    return latest.entrySet().stream()
        .map(vote -> vote.getValue().by(people.person(Optional.of(vote.getKey()))))
        .toList();
  }

  /** The vote is on the review's comment, which a moderator may have hidden. */
  private Optional<Cast> cast(ApiEntry slot) {
    if (slot.is("is_pending")) {
      return Optional.of(new Cast(Vote.Kind.PENDING, Instant.MIN));
    }
    Optional<ApiEntry> comment = slot.text("comment_link").flatMap(service::find);
    Instant time = comment.flatMap(found -> found.time("date_created")).orElse(Instant.EPOCH);
    try {
      return comment
          .flatMap(found -> found.text("vote"))
          .map(vote -> new Cast(Vote.Kind.parse(vote), time));
    } catch (IllegalArgumentException newKindOfVote) {
      return Optional.empty();
    }
  }
}
