package io.tarmac4j.forge.launchpad.fake;

/** An error answer: a status and, as on Launchpad, a plain-text body. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int status;

  Refusal(int status, String body) {
    super(body, null, false, false);
    this.status = status;
  }

  static Refusal noSuchOperation(String name) {
    return new Refusal(400, "No such operation: " + name);
  }

  static Refusal unauthorized(Entry entry, String attribute) {
    return new Refusal(401, "(<" + entry.path() + ">, '" + attribute + "', 'launchpad.Edit')");
  }
}
