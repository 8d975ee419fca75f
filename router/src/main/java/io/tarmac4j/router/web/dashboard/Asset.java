package io.tarmac4j.router.web.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The files that pages load. */
public enum Asset {
  STYLE("dashboard.css", "text/css"),
  SCRIPT("dashboard.js", "text/javascript"),
  ICON("icon.svg", "image/svg+xml");

  private final String file;
  private final String type;

  Asset(String file, String type) {
    this.file = file;
    this.type = type;
  }

  public String file() {
    return file;
  }

  public String type() {
    return type + "; charset=utf-8";
  }

  public String text() {
    try (InputStream in = Asset.class.getResourceAsStream(file)) {
      return new String(requireNonNull(in, file).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
