package io.tarmac4j.notifier.reactions;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.FakeRecipe;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecipeBuilderTest {
  @Test
  void buildsOnlyAfterADrainWithSomethingLanded(@TempDir Path directory) throws IOException {
    try (var widget = new Widget(directory)) {
      FakeRecipe recipe = widget.launchpad.recipe(widget.devs, "daily");
      Config config =
          widget.config(
              "[lp:widget]\npackage_recipe = devs/daily\nrecipe_series = noble, 24.10\n[lp:gadget]");

      drain(config, "lp:widget", 0);
      drain(config, "lp:gadget", 1);
      assertThat(widget.launchpad.takeCalls()).isEmpty();

      drain(config, "lp:widget", 3);
      assertThat(recipe.builds()).containsExactly("noble", "oracular");
    }
  }

  private static void drain(Config config, String target, int landed) {
    Event event = Event.of("1", Event.Type.DRAINED, target, Instant.EPOCH).count(landed).build();
    new RecipeBuilder(config).react(event, config.target(target));
  }
}
