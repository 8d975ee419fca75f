package io.tarmac4j.forge.launchpad.fake;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A person or a team. */
public final class FakePerson extends Entry {
  private final String name;
  private final boolean team;
  private final List<FakePerson> members = new CopyOnWriteArrayList<>();
  private volatile String displayName;
  private volatile boolean showsEmail;
  private volatile boolean secretMembers;

  FakePerson(Site site, String name, boolean team) {
    super(site, "~" + name, team ? "team" : "person");
    this.name = name;
    this.team = team;
    this.displayName = Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  public String name() {
    return name;
  }

  public String email() {
    return name + "@example.org";
  }

  public FakePerson called(String shown) {
    displayName = shown;
    return this;
  }

  /** Lets others read the address, which is redacted otherwise. */
  public FakePerson showEmail() {
    site.add(
        new Plain(site, path() + "/+email/" + email(), "email_address", Map.of("email", email())));
    showsEmail = true;
    return this;
  }

  public FakePerson add(FakePerson... people) {
    members.addAll(List.of(people));
    return this;
  }

  public void remove(FakePerson person) {
    members.remove(person);
  }

  /** From now on its address answers 410. */
  public void suspend() {
    refuseReads(new Refusal(410, "User is suspended: " + name));
  }

  /** Makes it a private team that the caller can only partly see. */
  public void hideMembers() {
    secretMembers = true;
    redact("display_name", "participants_collection_link", "members_collection_link");
  }

  boolean includes(FakePerson person) {
    return equals(person) || members.stream().anyMatch(member -> member.includes(person));
  }

  void checkListable(String collection) {
    if (secretMembers) {
      throw Refusal.unauthorized(this, collection);
    }
  }

  private Stream<FakePerson> participants() {
    return members.stream().flatMap(m -> Stream.concat(Stream.of(m), m.participants())).distinct();
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("name", name);
    fields.put("display_name", displayName);
    fields.put("is_team", team);
    fields.put("is_valid", true);
    fields.put("hide_email_addresses", !showsEmail);
    fields.put(
        "preferred_email_address_link",
        showsEmail
            ? link() + "/+email/" + email()
            : team ? null : "tag:launchpad.net:2008:redacted");
  }

  @Override
  Map<String, List<? extends Entry>> collections() {
    return Map.of(
        "members", members,
        "participants", participants().toList(),
        "super_teams",
            site.all(FakePerson.class).stream()
                .filter(other -> !equals(other) && other.includes(this) && !other.secretMembers)
                .toList());
  }

  @Override
  Object read(String operation, Arguments arguments) {
    return operation.equals("getRecipe")
        ? site.find(path() + "/+recipe/" + arguments.text("name"))
        : super.read(operation, arguments);
  }
}
