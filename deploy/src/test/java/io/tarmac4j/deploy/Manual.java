package io.tarmac4j.deploy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and the pages under docs/, in a checkout or in an unpacked archive. */
record Manual(Path root) {
  List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(root.resolve("docs"))) {
      return Stream.concat(
              Stream.of(root.resolve("README.md")), docs.filter(Manual::isPage).sorted())
          .toList();
    }
  }

  /** Each link that leads to no file or heading under the root, as "PAGE: LINK". */
  List<String> deadLinks() throws IOException {
    List<String> dead = new ArrayList<>();
    for (Path page : pages()) {
      for (String link : links(page)) {
        String[] parts = link.split("#", 2);
        Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]).normalize();
        if (!file.startsWith(root.normalize())
            || !Files.exists(file)
            || (parts.length == 2 && !(isPage(file) && anchors(file).contains(parts[1])))) {
          dead.add(root.relativize(page) + ": " + link);
        }
      }
    }
    return dead;
  }

  /** The page's links and images, except those to other sites. */
  static List<String> links(Path page) {
    return find("]\\((?!https?:)([^)\\s]+)", prose(page).replaceAll("`[^`]*`", ""));
  }

  /** The first group of each match. */
  static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(it -> it.group(1)).toList();
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The anchors that forges make of a page's headings. */
  private static Set<String> anchors(Path page) {
    Set<String> anchors = new HashSet<>();
    for (String heading : find("(?m)^#+ (.*)", prose(page))) {
      String anchor =
          heading
              .replaceAll("]\\([^)]*\\)", "")
              .toLowerCase(Locale.ROOT)
              .replaceAll("[^\\p{L}\\p{N}_ -]", "")
              .replace(' ', '-');
      String unique = anchor;
      for (int repeat = 1; !anchors.add(unique); repeat++) {
        unique = anchor + "-" + repeat;
      }
    }
    return anchors;
  }

  private static String prose(Path page) {
    return read(page).replaceAll("(?ms)^ *```.*?^ *```", "");
  }

  private static boolean isPage(Path file) {
    return file.toString().endsWith(".md");
  }
}
