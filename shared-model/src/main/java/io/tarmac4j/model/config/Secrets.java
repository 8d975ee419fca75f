package io.tarmac4j.model.config;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The secrets that must never be shown. */
final class Secrets {
  /** Masking anything shorter would garble text and so reveal the secret. */
  private static final int SHORTEST = 4;

  private static final int LONGEST_URL = 1024;

  private static final Pattern IN_URL =
      Pattern.compile(
          "(?i)(://[^/:@\\s]{0,200}:)([^/@\\s]{1,500})(?=@)|([?&;]\\w{0,30}password=)([^&;)\\s]+)");

  private final List<String> known = new CopyOnWriteArrayList<>();
  private final Set<Path> files = ConcurrentHashMap.newKeySet();

  synchronized void add(Secret secret) {
    String text = secret.reveal();
    if (text.length() >= SHORTEST && !known.contains(text)) {
      known.add(text);
      // Longest first, or a secret that contains another would be only partly masked.
      known.sort(Comparator.comparingInt(String::length).reversed());
    }
  }

  void addThoseIn(String url) {
    IN_URL
        .matcher(url)
        .results()
        .forEach(found -> add(new Secret(found.group(found.group(1) == null ? 4 : 2))));
  }

  void addFile(Path file) {
    files.add(file);
  }

  List<Path> files() {
    return List.copyOf(files);
  }

  /** How much of the text can be scrubbed by itself, whatever follows it. */
  int settled(String text) {
    int cut = text.length();
    // A URL that is still being printed may turn out to hold a password.
    for (int at = cut - 1; at >= Math.max(0, text.length() - LONGEST_URL); at--) {
      if (" \t\r\n".indexOf(text.charAt(at)) >= 0) {
        break;
      } else if (":?&;".indexOf(text.charAt(at)) >= 0) {
        cut = at;
      }
    }
    for (String secret : known) {
      for (int at = Math.max(0, text.length() - secret.length() + 1); at < cut; at++) {
        if (text.regionMatches(at, secret, 0, text.length() - at)) {
          cut = at;
        }
      }
    }
    List<MatchResult> urls = IN_URL.matcher(text).results().toList();
    for (int before = -1; before != cut; ) {
      before = cut;
      for (MatchResult url : urls) {
        cut = url.start() < cut && cut <= url.end() ? url.start() : cut;
      }
      for (String secret : known) {
        int at = text.indexOf(secret, cut - secret.length() + 1);
        cut = at >= 0 && at < cut ? at : cut;
      }
    }
    return cut;
  }

  String scrub(String text) {
    String clean = text;
    for (String secret : known) {
      clean = clean.replace(secret, Secret.MASK);
    }
    return IN_URL.matcher(clean).replaceAll("$1$3" + Secret.MASK);
  }
}
