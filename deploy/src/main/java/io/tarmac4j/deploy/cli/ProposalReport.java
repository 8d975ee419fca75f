package io.tarmac4j.deploy.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.model.Comment;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A proposal as {@code show} and {@code list} print it. */
record ProposalReport(Target target, ProposalDetails details, String why) {
  private static final int OLD_COMMENT_LINES = 6;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneId.systemDefault());

  /** The columns of its line in a list. */
  List<String> row(boolean withTarget) {
    Proposal proposal = details.proposal();
    String votes =
        details.votes().stream()
            .collect(Collectors.groupingBy(Vote::kind, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "));
    return List.of(
        (withTarget ? target + " " : "") + proposal.id(),
        proposal.status().toString(),
        votes.isEmpty() ? "no votes" : votes,
        shortWhy().replaceAll("\\R", " "));
  }

  /** Without the status, which is printed beside it. */
  private String shortWhy() {
    return why.replaceFirst("^its status is [^,]*, and |^approved(;|, but) ", "");
  }

  ObjectNode json() {
    Proposal proposal = details.proposal();
    Proposal.Source prerequisite = proposal.prerequisite();
    ObjectNode json =
        Json.mapper()
            .createObjectNode()
            .put("target", target.name())
            .put("proposal", proposal.id())
            .put("url", proposal.url())
            .put("branch", proposal.source().branch())
            .put("status", proposal.status().toString())
            .put("why", why)
            .put("proposer", proposal.proposer())
            .put("prerequisite", prerequisite == null ? null : prerequisite.branch())
            .put("commit_message", proposal.commitMessage())
            .put("approved_revision", proposal.change().revision())
            .put("merged_revision", proposal.mergedRevision());
    ArrayNode cast = json.putArray("votes");
    for (Vote vote : details.votes()) {
      cast.addObject().put("reviewer", vote.reviewer().nick()).put("vote", vote.kind().toString());
    }
    details.commentTexts().forEach(json.putArray("comments")::add);
    return json;
  }

  String text() {
    Proposal proposal = details.proposal();
    StringBuilder text =
        new StringBuilder(TerminalText.text(proposal.id() + ": " + proposal.status()));
    Proposal.Approval approval = proposal.approval();
    Proposal.Source prerequisite = proposal.prerequisite();
    row(text, "Why", why);
    row(text, "URL", proposal.url());
    row(text, "Branch", proposal.source().branch() + ", proposed by " + proposal.proposer());
    row(text, "After", prerequisite == null ? null : prerequisite.branch());
    if (approval != null) {
      String revision = Objects.requireNonNullElse(approval.revision(), "no revision");
      row(text, "Approved", revision + " by " + approval.reviewer());
    }
    row(text, "Merged", proposal.mergedRevision());
    details
        .votes()
        .forEach(vote -> row(text, "Vote", vote.kind() + " by " + vote.reviewer().name()));
    row(text, "Message", proposal.commitMessage());
    List<Comment> comments = details.comments();
    for (int i = 0; i < comments.size(); i++) {
      row(text, "Comment", comment(comments.get(i), i == comments.size() - 1));
    }
    return text.toString();
  }

  /** An earlier comment is often the log of a failure that has since been fixed. */
  private static String comment(Comment comment, boolean isLast) {
    String head =
        Stream.of(
                Optional.ofNullable(comment.time()).map(TIME::format),
                Optional.ofNullable(comment.author()).map("by "::concat))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" "));
    List<String> lines = comment.text().strip().lines().toList();
    int hidden = lines.size() - OLD_COMMENT_LINES;
    String body =
        isLast || hidden < OLD_COMMENT_LINES
            ? comment.text()
            : String.join("\n", lines.subList(0, OLD_COMMENT_LINES))
                + "\n(%d more lines; --json has them)".formatted(hidden);
    return head.isEmpty() ? body : head + "\n" + body;
  }

  private static void row(StringBuilder text, String label, @Nullable String value) {
    if (value != null) {
      String lines = TerminalText.text(value).stripTrailing().replace("\n", "\n" + " ".repeat(12));
      text.append("\n  %-9s %s".formatted(label, lines));
    }
  }
}
