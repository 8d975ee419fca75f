package io.tarmac4j.forge.launchpad.fake;

import java.util.Map;

/** The top-level collections, "+git" and "people", each with the look-up that it offers. */
final class Lookups extends Entry {
  Lookups(Site site, String path) {
    super(site, path, path);
  }

  @Override
  void describe(Map<String, Object> fields) {}

  @Override
  Object read(String operation, Arguments arguments) {
    return switch (path() + " " + operation) {
      case "+git getByPath" -> repository(arguments.text("path"));
      case "people getByEmail" -> person(arguments.text("email"));
      default -> super.read(operation, arguments);
    };
  }

  private FakeRepository repository(String path) {
    return site.all(FakeRepository.class).stream()
        .filter(
            found ->
                found.visible() && (found.path().equals(path) || found.shortPath().equals(path)))
        .findFirst()
        .orElse(null);
  }

  private FakePerson person(String email) {
    if (!email.matches("[\\w.+=-]+@([\\w-]+\\.)+[A-Za-z]{2,}")) {
      throw new Refusal(400, "email: Invalid email '" + email + "'.");
    }
    return site.all(FakePerson.class).stream()
        .filter(person -> person.visible() && person.email().equalsIgnoreCase(email))
        .findFirst()
        .orElse(null);
  }
}
