package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.permanent;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.ForgeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** An object of the web service. A field that is null, absent or redacted reads as empty. */
public record ApiEntry(JsonNode fields) {
  private static final String REDACTED = "tag:launchpad.net:2008:redacted";

  /** Its address in the web service. */
  public String link() {
    return required("self_link");
  }

  public Optional<String> text(String field) {
    return Optional.ofNullable(fields.path(field).textValue())
        .filter(text -> !text.equals(REDACTED));
  }

  public boolean has(String field, String value) {
    return text(field).equals(Optional.of(value));
  }

  public String required(String field) {
    return text(field).orElseThrow(() -> unreadable(field));
  }

  public boolean isRedacted(String field) {
    return REDACTED.equals(fields.path(field).textValue());
  }

  public boolean is(String field) {
    return fields.path(field).booleanValue();
  }

  /** Whether it is private; true also if that field is redacted. */
  public boolean isPrivate() {
    return is("private") || isRedacted("private");
  }

  public Optional<Instant> time(String field) {
    try {
      return text(field).map(text -> OffsetDateTime.parse(text).toInstant());
    } catch (DateTimeParseException e) {
      throw unreadable(field);
    }
  }

  /** The end of a link: the number of a proposal or a bug, or "~" and the name of a person. */
  public static String lastSegment(String link) {
    return link.substring(link.lastIndexOf('/') + 1);
  }

  private ForgeException unreadable(String field) {
    return permanent(
        "Launchpad gives no readable %s for %s"
            .formatted(field, text("self_link").orElse("an entry")));
  }
}
