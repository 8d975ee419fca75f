package io.tarmac4j.merger.assemble;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.MergeMethod;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A branch lands, trunk reverts, moves or edits its work, and the branch is approved again. */
class ReusedBranchTest extends BranchStory {
  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void noSubsetOfThreeLandingsStaysRevertedButARevertedRevertIsNoObstacle(MergeMethod method)
      throws Exception {
    start(method);
    List<String> names = List.of("a", "b", "c");
    for (String name : names) {
      add("feature", name);
      land("feature");
    }
    branch("child", "feature");
    add("child", "child");
    land("child");
    var landed = Map.copyOf(tips);
    Map<String, String> whole = trunk();

    for (int subset = 1; subset < 8; subset++) {
      tips.putAll(landed);
      for (int i = 0; i < names.size(); i++) {
        String name = names.get(i);
        if ((subset >> i & 1) == 1) {
          commit("main", files -> files.remove(name));
        }
      }
      // Only the last landings can be told apart from those that stay, and land again.
      if (method != MergeMethod.MERGE && Set.of(0b100, 0b110, 0b111).contains(subset)) {
        land("feature");
      } else {
        assertSentBack("feature");
        commit("main", files -> files.putAll(whole));
        land("feature");
      }
      assertThat(trunk()).as("subset %d", subset).isEqualTo(whole);
    }
  }

  @Test
  void aRevertIsSeenThoughADependentBroughtTheLastCommit() throws Exception {
    start(MergeMethod.MERGE);
    add("feature", "a");
    land("feature");
    add("feature", "b");
    branch("child", "feature");
    prerequisites.clear();
    add("child", "c");
    land("child");
    ObjectId landed = tips.get("main");

    for (String reverted : List.of("a", "b")) {
      tips.put("main", landed);
      commit("main", files -> files.remove(reverted));
      assertSentBack("feature");
    }
    tips.put("main", landed);
    commit("main", files -> files.remove("c"));
    land("feature");
    assertThat(trunk()).containsKeys("a", "b").doesNotContainKey("c");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aDependentIsStillMergedAfterItsPrerequisiteWasReverted(MergeMethod method) throws Exception {
    start(method);
    add("feature", "a");
    land("feature");
    branch("child", "feature");
    add("child", "b");
    land("child");
    ObjectId reverted = commit("main", files -> files.remove("a"));

    assertThat(land("child")).isEqualTo(reverted);
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aRevertOfTheFirstOfTwoNeighbouringLinesIsSeen(MergeMethod method) throws Exception {
    start(method);
    replace("feature", "two\n", "two\nfirst\n");
    land("feature");
    replace("feature", "first\n", "first\nsecond\n");
    land("feature");
    replace("main", "first\n", "");

    assertSentBack("feature");
    add("feature", "a");
    assertSentBack("feature");

    replace("main", "second\n", "first\nsecond\n");
    land("feature");
    assertThat(trunk()).isEqualTo(bot.repository.files(tips.get("feature")));
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void anEditOfTheNextLineIsNoRevertAndHidesNone(MergeMethod method) throws Exception {
    start(method);
    replace("feature", "two", "2");
    land("feature");
    ObjectId edited = replace("main", "three", "3");
    assertThat(land("feature")).isEqualTo(edited);
    replace("feature", "seven", "7");
    land("feature");
    assertThat(trunk()).containsEntry("lib/text", "one\n2\n3\nfour\nfive\nsix\n7\n");

    replace("main", "2", "two");
    assertSentBack("feature");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aBranchGoesOnAfterTrunkRenamedItsFileAndThenRewroteIt(MergeMethod method) throws Exception {
    start(method);
    commit("feature", files -> files.put("a", TEXT.toUpperCase(Locale.ROOT)));
    land("feature");
    ObjectId moved = move("a", "a/index");
    assertThat(land("feature")).isEqualTo(moved);

    commit("feature", files -> files.merge("a", "EIGHT\n", String::concat));
    land("feature");
    assertThat(trunk().get("a/index")).endsWith("SEVEN\nEIGHT\n");

    commit("main", files -> files.put("a/index", "rewritten\n"));
    add("feature", "b");
    land("feature");
    assertThat(trunk()).containsOnlyKeys("lib/text", "a/index", "b");
    assertThat(trunk()).containsEntry("a/index", "rewritten\n");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aMovedDirectoryIsNoRevertAndHidesNone(MergeMethod method) throws Exception {
    start(method);
    add("feature", "lib/a");
    add("feature", "lib/new/b");
    replace("feature", "two", "2");
    land("feature");
    move("lib/", "src/");
    move("src/", "core/");
    add("feature", "c");
    land("feature");
    assertThat(trunk()).containsOnlyKeys("core/text", "core/a", "core/new/b", "c");

    commit("main", files -> files.remove("core/new/b"));
    assertSentBack("feature");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aRenameThatTrunkTookBackIsARevert(MergeMethod method) throws Exception {
    start(method);
    commit("feature", files -> files.put("text", files.remove("lib/text")));
    land("feature");
    move("text", "lib/text");

    if (method == MergeMethod.MERGE) {
      assertSentBack("feature");
    } else {
      land("feature");
      assertThat(trunk()).containsOnlyKeys("text");
    }
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aPartialRevertIsSeenThoughTheBranchHadMergedItsLanding(MergeMethod method) throws Exception {
    start(method);
    add("feature", "a");
    add("feature", "b");
    land("feature");
    ObjectId[] parents = {tips.get("feature"), tips.get("main")};
    tips.put("feature", bot.repository.commit(trunk(), author(), "Merge trunk", parents));
    commit("main", files -> files.remove("a"));
    add("feature", "c");

    assertSentBack("feature");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void anEditOfOnePlaceInAFileHidesNoRevertOfAnother(MergeMethod method) throws Exception {
    start(method);
    replace("feature", "two", "2");
    replace("feature", "six", "6");
    land("feature");
    ObjectId edited = replace("main", "2", "II");
    assertThat(land("feature")).isEqualTo(edited);

    replace("main", "6", "six");
    assertSentBack("feature");
    add("feature", "a");
    assertSentBack("feature");

    replace("main", "six", "6");
    land("feature");
    assertThat(trunk())
        .containsKey("a")
        .containsEntry("lib/text", TEXT.replace("two", "II").replace("six", "6"));
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aRevertOfOnePlaceInAFileIsSeenAfterThatPlaceWasEdited(MergeMethod method) throws Exception {
    start(method);
    replace("feature", "two", "2");
    replace("feature", "six", "6");
    land("feature");
    replace("main", "6", "six");
    replace("main", "six", "VI");

    assertSentBack("feature");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aDeletionThatTrunkTookBackIsARevert(MergeMethod method) throws Exception {
    start(method);
    commit("feature", files -> files.remove("lib/text"));
    land("feature");
    commit("main", files -> files.put("lib/text", TEXT));
    add("feature", "a");

    if (method == MergeMethod.MERGE) {
      assertSentBack("feature");
    } else {
      land("feature");
      assertThat(trunk()).containsOnlyKeys("a");
    }
  }
}
