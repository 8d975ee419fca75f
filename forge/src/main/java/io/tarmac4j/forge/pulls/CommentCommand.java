package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.ChatCommand;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A command in a comment.
 *
 * @param id unique on the forge; it is the key of the answer, and the id of an approval it gives
 * @param request null if the arguments are wrong
 * @param error what is wrong with them
 */
record CommentCommand(
    String id,
    PullActivity.Comment comment,
    RequestType type,
    @Nullable Request request,
    @Nullable String error) {
  /** Bounds the answers that one comment can cause. */
  private static final int MAX_PER_COMMENT = 10;

  private static final String HELP =
      "Nothing was done. The commands are `!land`, `!try`, `!cancel`, `!retry` and `!status`";

  /** The commands in a comment. An edited one has none, since its editor is not known. */
  static List<CommentCommand> in(PullActivity.Comment comment, String bot, Config config) {
    if (comment.edited() || comment.author().equalsIgnoreCase(bot)) {
      return List.of();
    }
    String name = Pattern.quote(bot.replace("[bot]", "")) + "(?:\\[bot])?";
    var pattern =
        Pattern.compile("(?i)(?:!|@" + name + "[:,]?\\h+)(land|try|cancel|retry|status)(\\h.*)?");
    var anyWord = Pattern.compile("(?i)(!|@" + name + "[:,]?\\h+)(\\S+?)[.,!]?(\\h.*)?");
    var commands = new ArrayList<CommentCommand>();
    for (String line : Markdown.ownLines(comment.body())) {
      Matcher match = pattern.matcher(line);
      if (match.matches() && commands.size() < MAX_PER_COMMENT) {
        String id = "c" + comment.id() + "-" + commands.size();
        RequestType type = RequestType.find(match.group(1)).orElseThrow();
        commands.add(parse(id, comment, type, Objects.toString(match.group(2), ""), config));
      } else if (commands.isEmpty() && isNearMiss(anyWord.matcher(line))) {
        commands.add(
            new CommentCommand("c" + comment.id() + "-0", comment, RequestType.HELP, null, HELP));
      }
    }
    return commands;
  }

  /** Other bots have commands too, so only what can be meant for no other gets a hint. */
  private static boolean isNearMiss(Matcher line) {
    if (!line.matches()) {
      return false;
    }
    String word = line.group(2).toLowerCase(Locale.ROOT);
    return (!line.group(1).equals("!") && word.matches("help|merge|r[-+]|r=.+"))
        || Stream.of("land", "try", "cancel", "retry", "status")
            .anyMatch(
                it ->
                    Arrays.equals(it.chars().sorted().toArray(), word.chars().sorted().toArray()));
  }

  private static CommentCommand parse(
      String id, PullActivity.Comment comment, RequestType type, String arguments, Config config) {
    String usage =
        "!"
            + type
            + (type == RequestType.LAND
                ? " [COMMIT] [p=N] [alone]"
                : type == RequestType.TRY ? " [COMMIT]" : "");
    var wrong = new CommentCommand(id, comment, type, null, "The usage is " + Markdown.code(usage));
    try {
      // Every command's arguments are among those of land. The 0 stands for the request's number.
      Request request =
          ChatCommand.parse("land 0" + arguments.replace("`", ""), config).orElseThrow();
      boolean fits =
          type == RequestType.LAND
              || (request.priority() == null
                  && request.alone() == null
                  && (type == RequestType.TRY || request.commit() == null));
      return fits ? new CommentCommand(id, comment, type, request, null) : wrong;
    } catch (MalformedException e) {
      return wrong;
    }
  }

  String author() {
    return comment.author();
  }

  @Nullable String commit() {
    return request == null ? null : request.commit();
  }
}
