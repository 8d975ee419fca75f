package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.model.Person;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** Accounts and teams, by their links, cached for a minute. */
final class People {
  static final Duration CACHE_TIME = Duration.ofMinutes(1);

  /** No account can have this name. */
  private static final String UNKNOWN = "(hidden)";

  private static final String ANONYMOUS =
      "Launchpad takes the bot for anonymous: run `tarmac authenticate`";

  private final WebService service;
  private final ExpiringCache<Optional<ApiEntry>> accounts;
  private final ExpiringCache<Person> people;
  private final ExpiringCache<Boolean> trusted;

  People(WebService service, InstantSource clock) {
    this.service = service;
    this.accounts = new ExpiringCache<>(clock, CACHE_TIME);
    this.people = new ExpiringCache<>(clock, CACHE_TIME);
    this.trusted = new ExpiringCache<>(clock, CACHE_TIME);
  }

  /** The name in a link; a redacted link has none. */
  static String nick(Optional<String> link) {
    return link.map(known -> ApiEntry.lastSegment(known).replaceFirst("^~", "")).orElse(UNKNOWN);
  }

  Optional<String> link(String nick) {
    return nick.equals(UNKNOWN) ? Optional.empty() : Optional.of(service.link("~" + nick));
  }

  /** The account that the credentials belong to. */
  ApiEntry bot() {
    return account("people/+me").orElseThrow(() -> new ForgeException(CREDENTIALS, ANONYMOUS));
  }

  /** Empty for a suspended account and for a team that is hidden from the bot. */
  Optional<ApiEntry> account(String link) {
    return accounts.get(link, () -> service.find(link));
  }

  /** As much as Launchpad shows of someone, which may be only the name in their link. */
  Person person(Optional<String> link) {
    String nick = nick(link);
    return link.flatMap(this::account)
        .map(account -> people.get(account.link(), () -> describe(nick, account)))
        .orElseGet(() -> new Person(nick, nick, null));
  }

  /** Whether they are in the repository's owner or review team. */
  boolean isTrusted(String link, ApiEntry repository) {
    var question = Operation.named("isPersonTrustedReviewer").bare("reviewer", link);
    return trusted.get(
        link, () -> service.ask(repository.link(), question).orElse(false), yes -> yes);
  }

  private Person describe(String nick, ApiEntry account) {
    return new Person(
        nick,
        account.text("display_name").orElse(nick),
        account
            .text("preferred_email_address_link")
            .flatMap(service::find)
            .flatMap(address -> address.text("email"))
            .orElse(null));
  }
}
