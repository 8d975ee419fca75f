package io.tarmac4j.forge.launchpad.api;

/** An HTTP response, with the headers that matter here; one that is absent is "". */
record Response(int status, String body, String location, String retryAfter, String oops) {
  private static final int LONGEST_QUOTE = 200;

  boolean isOk() {
    return status / 100 == 2;
  }

  boolean isRedirect() {
    return status / 100 == 3 && !location.isEmpty();
  }

  /** Whether the same request may well work later. A 500 is not among these: some never mend. */
  boolean isPassingFault() {
    return status == 408 || status == 429 || (status >= 502 && status <= 504);
  }

  /** Launchpad's own words in one line, or "" for a proxy's web page. */
  String words() {
    String line = body.strip().lines().findFirst().filter(text -> !text.startsWith("<")).orElse("");
    return line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "..." : line;
  }

  /** The status, the words, and the reference by which Launchpad's staff can find the fault. */
  String summary() {
    return (status + " " + words()).strip() + (oops.isEmpty() ? "" : " (" + oops + ")");
  }

  @Override
  public String toString() {
    return "HTTP " + status;
  }
}
