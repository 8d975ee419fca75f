package io.tarmac4j.merger;

import io.tarmac4j.forge.testing.TestCommit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A small tree with few names to choose from, so that random changes to two copies often meet. */
public final class RandomTree {
  private enum Kind {
    FILE,
    EXECUTABLE,
    LINK,
    SUBMODULE
  }

  private record Entry(Kind kind, String text) {}

  private static final List<String> DIRECTORIES =
      List.of("", "", "src/", "src/", "src/deep/", "lib/", "doc/", "naïve/", "日本/");
  private static final List<String> NAMES =
      List.of("a", "b.c", "c.c", "NEWS", "NEWS", "src", "src.c", "deep", "é.c", "-f x", "blob.bin");
  private static final List<String> ATTRIBUTES =
      List.of(
          "NEWS merge=union\n", "*.c merge=union\n", "*.c -merge\n", "NEWS merge=union\n* text\n");
  private static final int LINES = 12;

  private final Random random;
  private final Map<String, Entry> entries;

  private RandomTree(Random random, Map<String, Entry> entries) {
    this.random = random;
    this.entries = entries;
  }

  public static RandomTree of(Random random) {
    var tree = new RandomTree(random, new TreeMap<>());
    for (int count = 5 + random.nextInt(6); count > 0; count--) {
      tree.put(tree.anyPath(), tree.anyEntry());
    }
    if (random.nextBoolean()) {
      tree.setAttributes();
    }
    return tree;
  }

  /** A copy with one to four changes. */
  public RandomTree changed() {
    var copy = new RandomTree(random, new TreeMap<>(entries));
    for (int count = 1 + random.nextInt(4); count > 0; count--) {
      copy.change();
    }
    return copy;
  }

  /** Makes this the whole tree of a commit, and returns the commit's id. */
  public String push(TestCommit commit) {
    DIRECTORIES.stream()
        .filter(name -> !name.isEmpty())
        .forEach(name -> commit.delete(name.substring(0, name.indexOf('/'))));
    NAMES.forEach(commit::delete);
    commit.delete(".gitattributes");
    entries.forEach(
        (path, entry) -> {
          switch (entry.kind()) {
            case FILE -> commit.file(path, entry.text());
            case EXECUTABLE -> commit.executable(path, entry.text());
            case LINK -> commit.symlink(path, entry.text());
            case SUBMODULE -> commit.submodule(path, entry.text());
          }
        });
    return commit.push();
  }

  private void change() {
    List<String> paths = entries.keySet().stream().filter(it -> !it.endsWith("butes")).toList();
    if (paths.isEmpty()) {
      put(anyPath(), anyEntry());
      return;
    }
    String path = any(paths);
    Entry entry = entries.get(path);
    switch (random.nextInt(16)) {
      case 0, 1 -> put(anyPath(), anyEntry());
      case 2 -> entries.remove(path);
      case 3, 4 -> put(anyPath(), entries.remove(path));
      case 5 -> put(anyPath(), edited(entries.remove(path)));
      case 6, 7 -> renameDirectory(path.substring(0, path.lastIndexOf('/') + 1));
      case 8 -> put(path, flipped(entry));
      case 9 -> put(path, anyEntry());
      case 10 -> setAttributes();
      default -> put(path, edited(entry));
    }
  }

  private void renameDirectory(String from) {
    String to = any(DIRECTORIES);
    for (String path : List.copyOf(entries.keySet())) {
      if (!from.isEmpty() && path.startsWith(from) && entries.containsKey(path)) {
        put(to + path.substring(from.length()), entries.remove(path));
      }
    }
  }

  private void setAttributes() {
    put(any(List.of("", "", "src/")) + ".gitattributes", new Entry(Kind.FILE, any(ATTRIBUTES)));
  }

  private void put(String path, Entry entry) {
    Predicate<String> inTheWay = it -> it.startsWith(path + "/") || path.startsWith(it + "/");
    entries.keySet().removeIf(inTheWay);
    entries.put(path, entry);
  }

  private static Entry flipped(Entry entry) {
    return switch (entry.kind()) {
      case FILE -> new Entry(Kind.EXECUTABLE, entry.text());
      case EXECUTABLE -> new Entry(Kind.FILE, entry.text());
      case LINK, SUBMODULE -> entry;
    };
  }

  private Entry edited(Entry entry) {
    if (entry.kind() == Kind.LINK || entry.kind() == Kind.SUBMODULE) {
      return entry(entry.kind());
    }
    var lines = new ArrayList<>(entry.text().lines().toList());
    lines.set(random.nextInt(lines.size()), "edit " + random.nextInt(3));
    return new Entry(entry.kind(), String.join("\n", lines) + "\n");
  }

  private Entry anyEntry() {
    return entry(random.nextInt(3) == 0 ? any(List.of(Kind.values())) : Kind.FILE);
  }

  private Entry entry(Kind kind) {
    if (kind == Kind.LINK) {
      return new Entry(kind, any(NAMES));
    } else if (kind == Kind.SUBMODULE) {
      return new Entry(kind, "%040x".formatted(1 + random.nextInt(4)));
    }
    var text = new StringBuilder(random.nextInt(12) == 0 ? "\0binary\n" : "");
    for (int line = 0; line < LINES; line++) {
      text.append("line ").append(random.nextLong()).append('\n');
    }
    return new Entry(kind, text.toString());
  }

  private String anyPath() {
    return any(DIRECTORIES) + any(NAMES);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
