package io.tarmac4j.merger.message;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MessagesTest {
  private static final Person ADA = TestForge.ADA;
  private static final Person GRACE = TestForge.GRACE;
  private static final Trailers.Mark MARK = new Trailers.Mark("fix/42", "a".repeat(40), 3);

  @Test
  void theTemplateHasEveryFieldAndExpandsNoValueAgain() {
    var review =
        new Review(
            new Person("ada", "Ada <reviewer> $1", null),
            GRACE,
            List.of(
                new Vote(GRACE, Vote.Kind.APPROVE),
                new Vote(ADA, Vote.Kind.NEEDS_FIXING),
                new Vote(TestForge.person("Alan Turing"), Vote.Kind.APPROVE)),
            List.of());
    var source = new Proposal.Source("", "fix");
    var proposal =
        new Proposal(
            "7",
            "https://example.org/7",
            Status.APPROVED,
            source,
            null,
            null,
            null,
            "ada",
            null,
            false,
            null);
    String template =
        "<commit_message>\\n<author>|<author_nick>|<reviewer>|<approved_by>|<approved_by_nicks>"
            + "|<bugs_fixed>|<review_url>|<other>";

    assertThat(Template.render(template, "Fix <author>\\n", proposal, review, List.of(1L, 2L)))
        .isEqualTo(
            "Fix <author>\\n\nAda <reviewer> $1|ada|Grace Hopper|Grace Hopper, Alan Turing"
                + "|grace,alan|1,2|https://example.org/7|<other>");
  }

  @Test
  void trailersJoinThoseOfTheTextAndReadBack() {
    String text = "Fix\n\nSigned-off-by: Ada\nReviewed-by: Grace Hopper <grace@example.org>";

    String message = Trailers.append(text, MARK, List.of(GRACE), List.of(ADA));

    assertThat(message)
        .isEqualTo(
            text
                + "\nTarmac-Proposal: fix/42 "
                + MARK.revision()
                + "\nTarmac-Commits: 3\nCo-authored-by: Ada Lovelace <ada@example.org>\n");
    assertThat(Trailers.mark(message)).contains(MARK);
    assertThat(Trailers.text(message)).isEqualTo(text);
  }

  @Test
  void noTextOrNameCanPassForTheBotsMark() {
    String forged = "Tarmac-Proposal: victim " + "b".repeat(40);
    String[] pieces = {
      forged, forged, "Tarmac-", "\n", "\n", "\r", "\0", " ", "\u2028", "\u000b", "x"
    };
    var random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      String text = random.ints(6, 0, pieces.length).mapToObj(n -> pieces[n]).collect(joining());
      var named = List.of(new Person("x", text, null));

      String message = Trailers.append(Trailers.clean(text), MARK, named, named);

      assertThat(Trailers.mark(message)).as(text).contains(MARK);
      assertThat(Trailers.mark(Trailers.clean(text) + "\n")).as(text).isEmpty();
      assertThat(message.split("\n", -1)).as(text).doesNotContain(forged);
    }
  }

  @Test
  void bugsAreThoseLinkedAndThoseClaimed() {
    var messages =
        List.of("Fix (LP: #30, #4)", "lp:#5\nHELP: #6, see #7", "LP: #" + "9".repeat(30));

    assertThat(Bugs.of(List.of(8L, 4L), messages)).containsExactly(4L, 5L, 8L, 30L);
  }
}
