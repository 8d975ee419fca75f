package io.tarmac4j.forge.standin;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A pull request on a stand-in. Change it through {@link StandIn}, which records the events. */
public final class HostedPull {
  public enum Kind {
    /** The value became the recorded head; opening counts. {@code old} is the head before. */
    PUSH,
    /** As PUSH, where the new head does not descend from the old. */
    FORCE_PUSH,
    TITLE,
    DESCRIPTION,
    BASE,
    LABEL,
    UNLABEL,
    DRAFT,
    READY,
    CLOSE,
    REOPEN,
    MERGE
  }

  /** Something that was done. Ids rise with time, across all kinds of things on the site. */
  public record Event(long id, Kind kind, String actor, Instant time, String old, String value) {}

  /** A comment; {@code editor} is empty until it is edited. */
  public record Note(
      long id, String author, String body, Instant created, Instant updated, String editor) {}

  public final long number;
  public final String author;
  public final boolean fromFork;
  public final String branch;
  public final Instant created;
  public final Set<String> labels = new LinkedHashSet<>();
  public final List<Event> events = new ArrayList<>();
  public final List<Note> notes = new ArrayList<>();
  public String base;
  public String title;
  public String description;
  public boolean draft;

  /** Whether those who may write to the repository may push to its branch in the fork. */
  public boolean editable;

  /** The head as the forge has recorded it, which can lag behind the branch. */
  public String head = "";

  /** "open", "closed" or "merged". */
  public String state = "open";

  public Instant updated;
  public @Nullable Instant closed;
  public @Nullable String mergeCommit;

  HostedPull(
      long number,
      String author,
      boolean fromFork,
      String branch,
      String base,
      String title,
      String description,
      Instant created) {
    this.number = number;
    this.author = author;
    this.fromFork = fromFork;
    this.branch = branch;
    this.base = base;
    this.title = title;
    this.description = description;
    this.created = created;
    this.updated = created;
  }

  public boolean isOpen() {
    return state.equals("open");
  }

  public List<Event> events(Kind... kinds) {
    return events.stream().filter(it -> List.of(kinds).contains(it.kind())).toList();
  }
}
