package io.tarmac4j.deploy.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.ProposalExplainer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Show a proposal, and why it is or is not landing.")
final class ShowCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "TARGET", description = "The target.")
  String targetName = "";

  @Parameters(index = "1", paramLabel = "PROPOSAL", description = "A number, a URL or a branch.")
  String name = "";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() {
    Config config = tarmac.config();
    Target target = config.target(targetName);
    try (Forges forges = new Forges(config)) {
      Forge forge = forges.of(target);
      Proposal proposal = proposal(forge, target, name);
      String why =
          new ProposalExplainer(config, forges, config.dirs().state()).of(target, proposal);
      List<Vote> votes = forge.votes(proposal);
      List<String> comments = forge.comments(proposal);
      System.out.println(
          json
              ? json(target, proposal, why, votes, comments)
              : text(proposal, why, votes, comments));
    }
    return 0;
  }

  private static String json(
      Target target, Proposal proposal, String why, List<Vote> votes, List<String> comments) {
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
    for (Vote vote : votes) {
      cast.addObject().put("reviewer", vote.reviewer().nick()).put("vote", vote.kind().toString());
    }
    comments.forEach(json.putArray("comments")::add);
    return json.toPrettyString();
  }

  private static String text(
      Proposal proposal, String why, List<Vote> votes, List<String> comments) {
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
    votes.forEach(vote -> row(text, "Vote", vote.kind() + " by " + vote.reviewer().name()));
    row(text, "Message", proposal.commitMessage());
    comments.forEach(comment -> row(text, "Comment", comment));
    return text.toString();
  }

  private static void row(StringBuilder text, String label, @Nullable String value) {
    if (value != null) {
      String lines = TerminalText.text(value).stripTrailing().replace("\n", "\n" + " ".repeat(12));
      text.append("\n  %-9s %s".formatted(label, lines));
    }
  }
}
