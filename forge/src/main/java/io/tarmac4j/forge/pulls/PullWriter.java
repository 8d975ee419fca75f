package io.tarmac4j.forge.pulls;

import java.util.Optional;

/** Writes the bot's comments, and the records of approvals in them. */
record PullWriter(PullContext context) {
  /** Posts Markdown with a record, unless a comment with the record's key is there. */
  void post(PullHistory history, String text, BotRecord record) {
    if (history.hasComment(record.key())) {
      return;
    }
    long number = history.request.number();
    PullApi api = context.api();
    api.addComment(
        number,
        record.body(context.config().scrub(text), number, context.recordKey()),
        () ->
            PullHistory.records(context, number, api.activity(history.request)).stream()
                .noneMatch(posted -> posted.record().key().equals(record.key())));
  }

  void say(PullHistory history, String key, String text) {
    post(history, text, new BotRecord(key, null, null));
  }

  /** Records an approval that is not yet recorded, and says what becomes of it. */
  void record(PullState state, ApprovalState.Given given) {
    BotRecord.Grant grant = given.grant();
    BotRecord.Ending ending = given.ending();
    String outcome;
    if (ending != null) {
      outcome = "This approval does not stand: %s.".formatted(Markdown.phrase(ending.reason()));
    } else if (!state.approvals().standing().equals(Optional.of(given))) {
      outcome = "A later approval has replaced this one.";
    } else if (state.obstacle() != null) {
      outcome = "It waits, because %s.".formatted(Markdown.phrase(state.obstacle()));
    } else {
      outcome = "It is queued.";
    }
    post(
        state.history(),
        approvedBy(grant) + " " + outcome,
        new BotRecord(grant.id(), grant, ending));
    if (ending != null) {
      new StatusPoster(context).showEnding(state.request().number(), grant.commit(), ending);
    }
  }

  static String approvedBy(BotRecord.Grant grant) {
    return "%s is approved by %s.".formatted(grant.commit(), Markdown.code(grant.by()));
  }

  /** Records an approval's end, in the comment that holds the approval and in the status. */
  void end(PullHistory history, ApprovalState.Given given, BotRecord.Ending ending) {
    long number = history.request.number();
    BotRecord.Grant grant = given.grant();
    var record = new BotRecord(grant.id(), grant, ending);
    String text =
        approvedBy(grant)
            + (ending.landedAs() == null
                ? " This approval has ended: %s.".formatted(Markdown.phrase(ending.reason()))
                : " It has landed as %s.".formatted(ending.landedAs()));
    BotRecord.Posted posted = given.posted();
    if (posted == null) {
      post(history, text, record);
    } else if (!ending.equals(posted.record().ending())) {
      context
          .api()
          .editComment(
              number, posted.comment().id(), record.body(text, number, context.recordKey()));
    }
    showEnd(history, grant, ending);
  }

  /** Records an approval's end in the status alone. */
  void showEnd(PullHistory history, BotRecord.Grant grant, BotRecord.Ending ending) {
    long number = history.request.number();
    new StatusPoster(context).showEnding(number, grant.commit(), ending);
    if (history.movedTo().contains(history.shown.head())) {
      new StatusPoster(context).showEnding(number, history.shown.head(), ending);
    }
  }
}
