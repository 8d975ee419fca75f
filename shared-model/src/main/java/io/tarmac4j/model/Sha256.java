package io.tarmac4j.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** SHA-256 digests, in hexadecimal. */
public final class Sha256 {
  private Sha256() {}

  /** Of the parts' texts. Each is prefixed with its length, so that no two lists run together. */
  public static String of(List<?> parts) {
    var text = new StringBuilder();
    parts.stream().map(String::valueOf).forEach(it -> text.append(it.length() + ":" + it));
    return hash(text.toString().getBytes(UTF_8));
  }

  public static String ofFile(Path file) {
    try {
      return hash(Files.readAllBytes(file));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  private static String hash(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
