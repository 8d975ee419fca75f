package io.tarmac4j.forge.launchpad;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.Comment;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Reads and writes comments. To post each only once, the bot ends it with a marker made from its
 * key, and looks for that marker before every attempt.
 */
record Comments(WebService service, People people) {
  private static final String MARK = "[tarmac/1 %s]";
  private static final Pattern ANY_MARK =
      Pattern.compile("(\\n\\n)?\\[tarmac/1 \\p{XDigit}{8}]\\s*\\z");

  List<Comment> on(String proposal) {
    return service.list(proposal + "/all_comments").stream()
        .map(
            comment ->
                new Comment(
                    ANY_MARK.matcher(content(comment)).replaceFirst(""),
                    comment.time("date_created").orElse(null),
                    People.nick(comment.text("author_link"))))
        .filter(comment -> !comment.text().isBlank())
        .toList();
  }

  void addOnce(String proposal, String key, String text) {
    String mark =
        MARK.formatted(UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString().substring(0, 8));
    // Launchpad's database takes no NUL, and a build may print one.
    String content = text.replace('\0', '\uFFFD') + "\n\n" + mark;
    service
        .post(
            proposal,
            Operation.named("createComment").text("content", content),
            () -> !has(proposal, mark))
        .orFail("comment on proposal " + ApiEntry.lastSegment(proposal));
  }

  private boolean has(String proposal, String mark) {
    return service.list(proposal + "/all_comments").stream()
        .filter(comment -> content(comment).stripTrailing().endsWith(mark))
        .anyMatch(comment -> comment.has("author_link", people.bot().link()));
  }

  private static String content(ApiEntry comment) {
    return comment.text("content").or(() -> comment.text("message_body")).orElse("");
  }
}
