package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/**
 * A tag as a remote lists it.
 *
 * @param id the ref's value
 * @param target what it finally points to: {@code id} itself, unless the tag is annotated
 */
public record RemoteTag(ObjectId id, ObjectId target) {
  private static final Pattern LISTED =
      Pattern.compile(
          "(?m)^[^<]*packet: +\\S+< (\\p{XDigit}{40}) (refs/tags/[^ ^\\n]+)(\\^\\{})?"
              + "(?: symref-target:\\S+)?(?: peeled:(\\p{XDigit}{40}))?$");

  /** A byte outside ASCII, which git prints in octal as a signed or an unsigned char. */
  private static final Pattern ESCAPE = Pattern.compile("\\\\(37777777[0-7]{3}|[23][0-7]{2})");

  /**
   * The tags in git's packet trace, by full name. A fetch receives the whole list, but reports it
   * nowhere else unless it also downloads every tag's history.
   */
  static Map<String, RemoteTag> inTrace(String trace) {
    var tags = new TreeMap<String, RemoteTag>();
    for (String line : trace.lines().toList()) {
      Matcher listed = LISTED.matcher(line);
      if (listed.matches()) {
        String name = unescape(listed.group(2));
        ObjectId id = ObjectId.fromString(listed.group(1));
        // Before protocol 2, the target follows on a line of its own.
        RemoteTag annotated = listed.group(3) == null ? null : tags.get(name);
        ObjectId target = listed.group(4) == null ? id : ObjectId.fromString(listed.group(4));
        tags.put(name, new RemoteTag(annotated == null ? id : annotated.id(), target));
      }
    }
    tags.keySet().removeIf(name -> !Repository.isValidRefName(name));
    return tags;
  }

  private static String unescape(String name) {
    String bytes =
        ESCAPE
            .matcher(name)
            .replaceAll(octal -> Character.toString((int) Long.parseLong(octal.group(1), 8) & 255));
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }
}
