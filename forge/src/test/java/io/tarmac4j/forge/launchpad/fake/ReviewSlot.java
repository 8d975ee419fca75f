package io.tarmac4j.forge.launchpad.fake;

import java.util.Map;

/** A request for a review, or the place of someone's latest vote. The vote is on the comment. */
final class ReviewSlot extends Entry {
  volatile FakePerson reviewer;
  volatile FakeComment comment;

  ReviewSlot(FakeProposal proposal, FakePerson reviewer) {
    super(
        proposal.site,
        proposal.path() + "/+review/" + proposal.site.nextId(),
        "code_review_vote_reference");
    this.reviewer = reviewer;
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("reviewer_link", reviewer);
    fields.put("is_pending", comment == null);
    fields.put("comment_link", comment);
  }
}
