package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static io.tarmac4j.forge.launchpad.api.Operation.encode;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarmac4j.forge.ForgeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** An OAuth access token, kept in the file format of launchpadlib so that Tarmac's file works. */
record Credentials(String consumerKey, String consumerSecret, String token, String secret) {
  private static final String SECTION = "[1]";
  private static final int LARGEST_FILE = 64 * 1024;

  static Credentials read(Path file) {
    Map<String, String> values;
    try (var in = Files.newInputStream(file)) {
      values = parse(new String(in.readNBytes(LARGEST_FILE), UTF_8));
    } catch (NoSuchFileException e) {
      throw unusable("There are no Launchpad credentials in " + file);
    } catch (IOException e) {
      throw unusable("Cannot read the Launchpad credentials in " + file + " (" + e + ")");
    }
    return new Credentials(
        required(values, "consumer_key", file),
        values.getOrDefault("consumer_secret", ""),
        required(values, "access_token", file),
        required(values, "access_secret", file));
  }

  private static Map<String, String> parse(String text) {
    var values = new HashMap<String, String>();
    String section = "";
    for (String line : text.replace("\uFEFF", "").lines().map(String::strip).toList()) {
      String[] pair = line.split("[=:]", 2);
      if (line.startsWith("[")) {
        section = line;
      } else if (section.equals(SECTION) && pair.length == 2) {
        values.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[1].strip());
      }
    }
    return values;
  }

  // Launchpad would treat an empty token as anonymous access, and report no error.
  private static String required(Map<String, String> values, String key, Path file) {
    String value = values.getOrDefault(key, "");
    if (value.isEmpty()) {
      throw unusable(
          "The Launchpad credentials in %s have no %s under %s".formatted(file, key, SECTION));
    }
    return value;
  }

  static ForgeException unusable(String why) {
    return new ForgeException(CREDENTIALS, why + ": run `tarmac authenticate`");
  }

  /** Replaces the file in one step. It gets mode 0600, as any temporary file does. */
  void write(Path file) throws IOException {
    Path real = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path draft =
        Files.createTempFile(
            Files.createDirectories(requireNonNull(real.getParent())), ".credentials", "");
    try {
      Files.writeString(
          draft,
          "%s\nconsumer_key = %s\nconsumer_secret = %s\naccess_token = %s\naccess_secret = %s\n"
              .formatted(SECTION, consumerKey, consumerSecret, token, secret));
      Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The Authorization header, which holds the secret in clear. */
  String header() {
    return String.join(
        ", ",
        "OAuth realm=\"OAuth\"",
        pair("consumer_key", consumerKey),
        pair("token", token),
        pair("signature_method", "PLAINTEXT"),
        pair("signature", consumerSecret + "&" + secret),
        pair("timestamp", Long.toString(Instant.now().getEpochSecond())),
        pair("nonce", Long.toUnsignedString(ThreadLocalRandom.current().nextLong())),
        pair("version", "1.0"));
  }

  private static String pair(String name, String value) {
    return "oauth_" + name + "=\"" + encode(value) + "\"";
  }

  @Override
  public String toString() {
    return "Credentials of " + consumerKey;
  }
}
