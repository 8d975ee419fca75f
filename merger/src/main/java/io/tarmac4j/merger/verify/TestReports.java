package io.tarmac4j.merger.verify;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.Finding;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** Explains one command's failure by the reports that it wrote. It never changes the verdict. */
final class TestReports {
  private static final long MAX_TOTAL_BYTES = 256L << 20;
  private static final int MAX_FILES = 10_000;
  private static final int MAX_TESTS = 20;
  private static final int MAX_NOTES = 3;
  private static final int NAME_CHARS = 200;
  private static final int MESSAGE_CHARS = 300;

  private final Path root;
  private final List<String> globs;
  private final UnaryOperator<String> scrub;
  private final Map<Path, Map<String, Object>> before;
  private final List<FailedTest> tests = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private int failures;

  /** Call this before the command starts, so that reports which are already there are left out. */
  TestReports(Path root, List<String> globs, UnaryOperator<String> scrub) throws IOException {
    this.root = root;
    this.globs = globs;
    this.scrub = scrub;
    before = ReportFiles.in(root, globs);
  }

  /** Reads the reports, and puts the failed tests ahead of the command's output. */
  Finding explain(String summary, String output) {
    try {
      readAll();
    } catch (IOException e) {
      note("The test reports could not be listed: " + ErrorMessages.describe(e));
    }
    var comment = new StringBuilder(summary + ":\n\n");
    if (!tests.isEmpty()) {
      comment.append(failures == 1 ? "1 test failed:\n" : failures + " tests failed:\n");
      for (FailedTest test : tests) {
        comment.append("- ").append(test.name()).append('\n').append(test.message().indent(4));
      }
      int more = failures - tests.size();
      comment.append(more == 0 ? "\n" : "- and " + more + " more\n\n");
    }
    notes.forEach(note -> comment.append(note).append("\n\n"));
    String first = tests.isEmpty() ? "" : ": " + tests.get(0).name();
    String others = failures > 1 ? " and " + (failures - 1) + " more" : "";
    return new Finding(summary + first + others, comment + output, List.copyOf(tests));
  }

  private void readAll() throws IOException {
    var written = ReportFiles.in(root, globs);
    written.entrySet().removeIf(file -> file.getValue().equals(before.get(file.getKey())));
    if (written.isEmpty() && !globs.isEmpty()) {
      note("The command wrote no file that test_reports matches.");
    }
    long bytes = 0;
    int files = 0;
    for (Path file : written.keySet()) {
      if (bytes >= MAX_TOTAL_BYTES || files == MAX_FILES) {
        note(
            (written.size() - files)
                + " test reports were not read: there are too many, or they are too large.");
        return;
      }
      bytes += read(file, MAX_TOTAL_BYTES - bytes);
      files++;
    }
  }

  /** Returns how many bytes were read. */
  private long read(Path file, long limit) {
    String report = "The test report " + root.relativize(file);
    try (var in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
      var xml = new ReportStream(new BufferedInputStream(in), limit);
      try {
        JunitXml.read(xml, this::add);
      } catch (SAXParseException e) {
        note(report + " is damaged at line " + e.getLineNumber() + ": " + e.getMessage());
      } catch (IOException | SAXException e) {
        note(report + " was not read to its end: " + ErrorMessages.describe(e));
      }
      return xml.count();
    } catch (IOException e) {
      note(report + " could not be read: " + ErrorMessages.describe(e));
      return 0;
    }
  }

  private void add(FailedTest test) {
    if (tests.size() == MAX_TESTS) {
      failures++;
      return;
    }
    String name = line(test.name(), NAME_CHARS);
    var failed = new FailedTest(name, cut(plain(test.message()), MESSAGE_CHARS));
    // Some tools write each result twice: in a file for its suite, and in one for all.
    if (!tests.contains(failed)) {
      tests.add(failed);
      failures++;
    }
  }

  private void note(String text) {
    if (notes.size() < MAX_NOTES) {
      notes.add(line(text, MESSAGE_CHARS));
    } else if (notes.size() == MAX_NOTES) {
      notes.add("More test reports could not be read.");
    }
  }

  private String line(String text, int most) {
    return cut(plain(text).replace('\n', ' '), most);
  }

  /** Secrets are masked before anything is cut, since a part of one would not be recognised. */
  private String plain(String text) {
    return scrub
        .apply(text.replaceAll("([\\e\\x7f]|#x1B)\\[[0-9;]*m", ""))
        .replaceAll("\\R", "\n")
        .replaceAll("[\\p{Cc}\\p{Cf}&&[^\\n]]", " ")
        .strip();
  }

  private static String cut(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + "...";
  }
}
