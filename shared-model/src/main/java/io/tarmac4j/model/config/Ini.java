package io.tarmac4j.model.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file in the dialect of Python's configparser. No Java library reads that dialect: they differ
 * on continuation lines, quotes and comments within values.
 *
 * @param file the file's name, for messages
 */
public record Ini(String file, List<Section> sections) {
  /** A section and its entries, by lower-case key. */
  public record Section(String name, int line, Map<String, Entry> entries) {}

  /** A key and its value before interpolation. */
  public record Entry(String key, String value, int line) {}

  /** Reads a file's bytes, or throws {@link ConfigException}. */
  public static Ini parse(String file, byte[] bytes) {
    if (bytes.length > Config.MAX_BYTES) {
      throw new ConfigException(
          file + " is longer than the limit of " + Config.MAX_BYTES + " bytes");
    }
    Parser parser = new Parser(new Ini(file, new ArrayList<>()));
    decode(bytes).lines().forEach(parser::read);
    parser.endValue();
    return parser.ini;
  }

  ConfigException error(int line, String cause) {
    return new ConfigException(at(line, cause));
  }

  String at(int line, String text) {
    // A section that a command line implies has no line.
    return line == 0 ? text : file + ", line " + line + ": " + text;
  }

  /** A file's text, in whichever encoding it was saved. */
  public static String decode(byte[] bytes) {
    return new String(bytes, charset(bytes));
  }

  /** The encoding that a file was saved in. */
  public static Charset charset(byte[] bytes) {
    Charset charset = UTF_8;
    if (bytes.length >= 2 && (bytes[0] == (byte) 0xFF || bytes[1] == 0)) {
      charset = StandardCharsets.UTF_16LE;
    } else if (bytes.length >= 2 && (bytes[0] == (byte) 0xFE || bytes[0] == 0)) {
      charset = StandardCharsets.UTF_16BE;
    }
    try {
      var unused = charset.newDecoder().decode(ByteBuffer.wrap(bytes));
      return charset;
    } catch (CharacterCodingException e) {
      // Not UTF-8, so read it as Windows' superset of Latin-1.
      return Charset.forName("windows-1252");
    }
  }

  private static final class Parser {
    private static final Pattern HEADER =
        Pattern.compile("\\[([^]]+)]\\s*([#;].*)?", Pattern.DOTALL);
    private static final Pattern ENTRY = Pattern.compile("([^=:]+)[=:](.*)", Pattern.DOTALL);
    private static final Pattern EDGES = Pattern.compile("^[\\h\\s]+|(?<![\\h\\s])[\\h\\s]+$");

    private final Ini ini;
    private final StringBuilder value = new StringBuilder();
    private final Map<String, Integer> headers = new HashMap<>();
    private Map<String, Entry> entries = new LinkedHashMap<>();
    private @Nullable String key;
    private int keyLine;
    private int keyIndent;
    private int number;

    Parser(Ini ini) {
      this.ini = ini;
    }

    void read(String raw) {
      number++;
      // Concatenated files may have a byte-order mark on any line.
      String line = raw.startsWith("\uFEFF") ? raw.substring(1) : raw;
      String text = strip(line);
      int indent = line.indexOf(text);
      if (text.indexOf('\0') >= 0) {
        throw ini.error(number, "this is not text: it holds a NUL character");
      } else if (text.startsWith("#") || text.startsWith(";")) {
        return;
      } else if (key != null && (text.isEmpty() || indent > keyIndent)) {
        value.append('\n').append(text);
      } else if (!text.isEmpty()) {
        endValue();
        if (text.startsWith("[")) {
          beginSection(text);
        } else {
          beginValue(text, indent);
        }
      }
    }

    void endValue() {
      if (key != null) {
        entries.put(key, new Entry(key, value.toString().strip(), keyLine));
        key = null;
      }
    }

    private void beginSection(String text) {
      Matcher header = HEADER.matcher(text);
      if (!header.matches()) {
        throw ini.error(number, "a section's line holds [NAME] and nothing else");
      }
      String name = strip(header.group(1));
      Integer earlier = headers.put(name, number);
      if (earlier != null) {
        throw ini.error(number, "[" + name + "] is already on line " + earlier);
      }
      entries = new LinkedHashMap<>();
      ini.sections.add(new Section(name, number, entries));
    }

    private void beginValue(String text, int indent) {
      // The line is not quoted in these errors, since it may hold a secret.
      Matcher entry = ENTRY.matcher(text);
      if (!entry.matches()) {
        throw ini.error(number, "expected KEY = VALUE; a value's further lines must be indented");
      }
      if (ini.sections.isEmpty()) {
        throw ini.error(number, "a key must follow a section's name, such as [Tarmac]");
      }
      String name = strip(entry.group(1)).toLowerCase(Locale.ROOT);
      Entry earlier = entries.get(name);
      if (earlier != null) {
        throw ini.error(number, name + " is already set on line " + earlier.line());
      }
      key = name;
      keyLine = number;
      keyIndent = indent;
      value.setLength(0);
      value.append(strip(entry.group(2)));
    }

    /** Strips as Python does, no-break spaces included. */
    private static String strip(String text) {
      return EDGES.matcher(text).replaceAll("");
    }
  }
}
