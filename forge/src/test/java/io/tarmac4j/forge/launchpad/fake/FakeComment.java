package io.tarmac4j.forge.launchpad.fake;

import java.util.Map;

/** A comment on a proposal, which may carry a vote. */
public final class FakeComment extends Entry {
  final FakePerson author;
  final String content;
  private final String vote;
  private final String created;

  FakeComment(FakeProposal proposal, FakePerson author, String content, String vote) {
    super(
        proposal.site,
        proposal.path() + "/comments/" + proposal.site.nextId(),
        "code_review_comment");
    this.author = author;
    this.content = content;
    this.vote = vote;
    this.created = site.now();
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("author_link", author);
    fields.put("vote", vote);
    fields.put("content", content);
    fields.put("message_body", content);
    fields.put("date_created", created);
  }
}
