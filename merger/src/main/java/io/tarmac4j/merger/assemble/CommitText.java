package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.message.Bugs;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.merger.message.Template;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The message and the credits of the commit that lands a proposal.
 *
 * @param proposal its id
 * @param message its rendered and cleaned commit message
 * @param credits who wrote and who reviewed it
 */
record CommitText(String proposal, String message, Credits credits) {
  /** Renders the text for a proposal that adds at least one commit. */
  static CommitText of(Target rules, Proposal proposal, Review review, Contribution source) {
    // A try needs no commit message, and cleaning may leave none.
    String fallback = "Merge " + proposal.source().branch();
    String message =
        proposal.message(rules.get(Keys.IMPLY_COMMIT_MESSAGE)).orElse(fallback).strip();
    Optional<String> template = rules.find(Keys.COMMIT_MESSAGE_TEMPLATE).filter(t -> !t.isBlank());
    if (template.isPresent()) {
      var texts = new ArrayList<>(source.messages());
      texts.add(message);
      List<Long> bugs = Bugs.of(review.bugs(), texts);
      message = Template.render(template.get(), message, proposal, review, bugs);
    }
    String clean = Trailers.clean(message);
    return new CommitText(
        proposal.id(), clean.isEmpty() ? fallback : clean, Credits.of(review, source.commits()));
  }
}
