package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.plugin.Plugin;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** Holds the plugin API to what {@code javap} showed of the release. */
class PluginApiTest {
  private static final Pattern TYPE = Pattern.compile("(?:class|interface) ([\\w.$]+).*\\{");

  @Test
  void everyReleasedMemberIsStillThere() throws Exception {
    String released = Files.readString(UpgradeIT.RELEASED.resolve("api.txt"));
    Path classes =
        Path.of(Plugin.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    var arguments = new ArrayList<>(List.of("-public", "-cp", classes.toString()));
    TYPE.matcher(released).results().forEach(type -> arguments.add(type.group(1)));
    var present = new StringWriter();
    var out = new PrintWriter(present, true);

    ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(String[]::new));

    assertThat(members(released)).hasSizeGreaterThan(200).isSubsetOf(members(present.toString()));
  }

  /** Each member's declaration, after the name of its class. */
  private static List<String> members(String listing) {
    var members = new ArrayList<String>();
    String owner = "";
    for (String line : listing.lines().toList()) {
      var type = TYPE.matcher(line);
      if (type.find()) {
        owner = type.group(1);
      } else if (line.endsWith(";")) {
        members.add(owner + ": " + line.replace(" final ", " ").strip());
      }
    }
    return members;
  }
}
