package io.tarmac4j.forge;

import io.tarmac4j.model.Comment;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import java.util.List;

/** A proposal with its votes, and its comments, oldest first. */
public record ProposalDetails(Proposal proposal, List<Vote> votes, List<Comment> comments) {
  public List<String> commentTexts() {
    return comments.stream().map(Comment::text).toList();
  }
}
