package io.tarmac4j.deploy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.model.config.Keys;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Which classes may name a forge, and that no class name is used twice. */
class NamingTest {
  /** The one exception: two constants of the released plugin API, their keys and their defaults. */
  private static final Set<String> RELEASED_IN_KEYS =
      Set.of(
          "LAUNCHPAD_API",
          "launchpad_api",
          "https://api.launchpad.net/devel/",
          "LAUNCHPAD_WEB",
          "launchpad_web",
          "https://launchpad.net/");

  /** Caffeine's package, and the address that names the format of Git LFS pointers. */
  private static final String NOT_THE_FORGE = "com/github/benmanes|github\\\\?\\.com/spec/v1";

  static List<ForgeProvider> forges() {
    return ForgeProvider.all();
  }

  /** The registration is a line in a service file, so no class at all needs to name a forge. */
  @ParameterizedTest
  @MethodSource("forges")
  void nothingOutsideAForgesPackageNamesThatForge(ForgeProvider forge) {
    String own = forge.getClass().getPackageName() + "..";
    noClasses()
        .that()
        .resideOutsideOfPackage(own)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(own)
        .check(ArchitectureTest.CODE);
    classes()
        .that()
        .resideOutsideOfPackage(own)
        .should(notMention(namesOf(forge)))
        .check(ArchitectureTest.CODE);
  }

  @ParameterizedTest
  @MethodSource("forges")
  void theRuleFindsTheNamesInAForgesOwnProvider(ForgeProvider forge) {
    assertThat(constants(ArchitectureTest.CODE.get(forge.getClass())))
        .filteredOn(namesOf(forge).asPredicate())
        .contains(forge.getClass().getSimpleName() + ".java");
    assertThat("[" + forge.prefixes().get(0) + ":x]").containsPattern(namesOf(forge));
  }

  @Test
  void noTwoTopLevelClassesShareAName() {
    assertThat(
            ArchitectureTest.CODE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  /**
   * Matches the provider's name in any letter case, and each prefix with its colon or as a whole
   * constant. A bare "git" is allowed, because it is also the name of the program.
   */
  private static Pattern namesOf(ForgeProvider forge) {
    String name = forge.getClass().getSimpleName().replace("Provider", "");
    String prefix = "(" + String.join("|", forge.prefixes()) + ")";
    return Pattern.compile(
        "(?i)%s|(?<![a-z./-])%s:(?!//| [^#])|^(?!git$)%s$"
            .formatted(name.replaceAll("(?<=.)(?=[A-Z])", "_?"), prefix, prefix));
  }

  private static ArchCondition<JavaClass> notMention(Pattern names) {
    return new ArchCondition<>("have no identifier or string that names the forge") {
      @Override
      public void check(JavaClass type, ConditionEvents events) {
        constants(type).stream()
            .map(text -> text.replaceAll(NOT_THE_FORGE, ""))
            .filter(names.asPredicate())
            .filter(text -> !(type.isEquivalentTo(Keys.class) && RELEASED_IN_KEYS.contains(text)))
            .forEach(
                text ->
                    events.add(SimpleConditionEvent.violated(type, type.getName() + ": " + text)));
      }
    };
  }

  /** Every identifier and string in a class's constant pool, which ArchUnit does not expose. */
  private static List<String> constants(JavaClass type) {
    try (var in =
        new DataInputStream(type.getSource().orElseThrow().getUri().toURL().openStream())) {
      in.skipNBytes(8);
      List<String> texts = new ArrayList<>();
      for (int left = in.readUnsignedShort() - 1; left > 0; left--) {
        switch (in.readUnsignedByte()) {
          case 1 -> texts.add(in.readUTF());
          case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
          case 15 -> in.skipNBytes(3);
          case 5, 6 -> {
            // A long or a double takes two entries.
            in.skipNBytes(8);
            left--;
          }
          default -> in.skipNBytes(4);
        }
      }
      return texts;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
