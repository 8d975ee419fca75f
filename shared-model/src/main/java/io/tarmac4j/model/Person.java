package io.tarmac4j.model;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Someone known to a forge.
 *
 * @param nick their account name
 * @param name their display name
 * @param email their address, if the forge shows it
 */
public record Person(String nick, String name, @Nullable String email) {
  private static final Pattern IDENT = Pattern.compile("([^<>\\n]*[^<>\\s])\\s*<([^<>\\s]+)>");

  /** A person as Git knows them: the address's local part is the nick. */
  public static Person of(String name, String email) {
    int at = email.lastIndexOf('@');
    return new Person(at > 0 ? email.substring(0, at) : email, name, email);
  }

  /** Reads {@code Name <address>}. */
  public static Person parse(String text) {
    Matcher ident = IDENT.matcher(text.strip());
    if (!ident.matches()) {
      throw new IllegalArgumentException("'" + text + "' is not of the form Name <address>");
    }
    return of(ident.group(1), ident.group(2));
  }
}
