package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeRecipe;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LaunchpadRecipesTest extends OnLaunchpad {
  private FakeRecipe recipe;

  @BeforeEach
  void addRecipe() {
    recipe = launchpad.recipe(widget.devs, "widget-daily");
  }

  private void build(String... series) {
    new LaunchpadRecipes(service).build("devs/widget-daily", List.of(series));
  }

  @Test
  void buildsOncePerSeriesByNameOrVersion() {
    build("Noble", "24.10", "24.04");

    assertThat(recipe.builds()).containsExactly("noble", "oracular");
    assertThat(launchpad.takeCalls()).filteredOn(Call::writes).hasSize(2);
  }

  @Test
  void aPendingBuildCountsAsRequested() {
    launchpad.faults().loseAnswer(1, Call::writes);
    build("noble");
    build("noble");
    assertThat(recipe.builds()).containsExactly("noble");

    recipe.startBuilds();
    build("noble");
    assertThat(recipe.builds()).containsExactly("noble", "noble");
  }

  @Test
  void aRefusedSeriesStopsNoOther() {
    assertFault(PERMANENT, () -> build("nobel", "trusty", "jammy"))
        .contains(
            "nobel (Ubuntu has no such series)",
            "trusty (400 A build against this distro is not allowed.)");
    assertThat(recipe.builds()).containsExactly("jammy");
  }

  @Test
  void saysWhatIsMissing() {
    widget.devs.remove(launchpad.bot());
    assertFault(PERMANENT, () -> build("noble")).contains("no upload rights");

    recipe.withoutArchive();
    assertFault(PERMANENT, () -> build("noble")).contains("no daily build archive");
    assertFault(
            PERMANENT, () -> new LaunchpadRecipes(service).build("~devs/other", List.of("noble")))
        .startsWith("package_recipe names ~devs/other");
  }
}
