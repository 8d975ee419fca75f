package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.rest.ExpiringCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds whether an e-mail address belongs to one of some accounts and teams. */
record Contributors(WebService service, ExpiringCache<Boolean> known) {

  /** Only a match is cached, so that someone who has just joined a team counts at once. */
  boolean isAmong(String email, List<String> allowed) {
    List<String> links =
        allowed.stream()
            .map(name -> name.replaceFirst("^~", "").toLowerCase(Locale.ROOT))
            .map(name -> service.link("~" + Operation.encodePath(name)))
            .toList();
    var lookUp = Operation.named("getByEmail").text("email", email);
    Supplier<Optional<ApiEntry>> owner = () -> service.findUnlessInvalid("people", lookUp);
    return known.get(
        email + " " + links,
        () -> owner.get().filter(person -> isAmong(person, links)).isPresent(),
        yes -> yes);
  }

  private boolean isAmong(ApiEntry person, List<String> links) {
    // A person's teams are few, while a team of contributors may fill many pages.
    return links.contains(person.link())
        || service.listIfSeen(person.link() + "/super_teams").stream()
            .anyMatch(team -> links.contains(team.link()))
        || isParticipant(person, links);
  }

  /** Reads each team's members, because a person's own list may leave a team out. */
  private boolean isParticipant(ApiEntry person, List<String> links) {
    var unreadable = new ArrayList<String>();
    for (String link : links) {
      Optional<ApiEntry> listed = service.find(link);
      if (listed.isPresent() ? !listed.get().is("is_team") : service.status(link) == 410) {
        continue;
      }
      var found =
          service.findAll(link + "/participants", member -> member.link().equals(person.link()));
      if (found.isEmpty()) {
        unreadable.add(ApiEntry.lastSegment(link));
      } else if (!found.get().isEmpty()) {
        return true;
      }
    }
    if (!unreadable.isEmpty()) {
      throw permanent(
          "allowed_contributors names %s, which does not exist or whose members the bot's account may not see"
              .formatted(String.join(", ", unreadable)));
    }
    return false;
  }
}
