package io.tarmac4j.forge.launchpad.fake;

import java.util.Map;

/** The commits that a preview diff was made of. */
final class FakePreviewDiff extends Entry {
  private final String source;
  private final String prerequisite;
  private final String created;

  FakePreviewDiff(FakeProposal proposal, String prerequisite) {
    super(
        proposal.site,
        proposal.path() + "/+preview-diff/" + proposal.site.nextId(),
        "preview_diff");
    this.source = proposal.source.tip();
    this.prerequisite = prerequisite;
    this.created = site.now();
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("source_revision_id", source);
    fields.put("prerequisite_revision_id", prerequisite);
    fields.put("date_created", created);
  }
}
