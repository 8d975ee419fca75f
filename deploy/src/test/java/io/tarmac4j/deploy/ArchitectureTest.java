package io.tarmac4j.deploy;

import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("io.tarmac4j");

  @Test
  void routerMergerAndNotifierNeverImportOneAnother() {
    var modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String name : List.of("model", "forge", "router", "merger", "notifier", "deploy")) {
      modules = modules.layer(name).definedBy("io.tarmac4j." + name + "..");
    }
    for (String part : List.of("router", "merger", "notifier")) {
      modules = modules.whereLayer(part).mayOnlyAccessLayers("model", "forge");
    }
    modules
        .whereLayer("forge")
        .mayOnlyAccessLayers("model")
        .whereLayer("model")
        .mayNotAccessAnyLayer()
        .check(CODE);
  }

  @Test
  void theQueueFunctionHasNoClockNoIoAndNoCamel() {
    var pure = noClasses().that().resideInAnyPackage("..router.queue..", "..router.planner..");
    pure.should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.camel..",
            "org.slf4j..",
            "java.nio..",
            "java.net..",
            "java.sql..",
            "io.tarmac4j.forge..")
        .check(CODE);
    pure.should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(UUID.class, "randomUUID")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(System.class, java.time.Clock.class, Random.class)
        .check(CODE);
  }

  @Test
  void onlyTheRouterHasADatabase() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.tarmac4j.router..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "org.jdbi..")
        .check(CODE);
  }

  @Test
  void onlyItsPackageAndItsRegistrationKnowIrc() {
    var others = noClasses().that().resideOutsideOfPackage("..chat.irc..");
    others
        .and()
        .doNotHaveSimpleName("Notifier")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..chat.irc..")
        .check(CODE);
    others
        .and()
        .resideOutsideOfPackages("..model.config..", "..model.messages..")
        .and()
        .doNotHaveSimpleName("Notifier")
        .should()
        .accessFieldWhere(JavaAccess.Predicates.target(nameMatching("IRC.*|LANDERS|LANDER_MASKS")))
        .check(CODE);
    noClasses()
        .that()
        .resideOutsideOfPackage("io.tarmac4j.notifier.chat.irc..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.camel.component.irc..", "org.schwering..")
        .check(CODE);
  }

  @Test
  void onlyItsPackageAndItsRegistrationKnowMatrix() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..chat.matrix..")
        .and()
        .doNotHaveSimpleName("Notifier")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..chat.matrix..")
        .check(CODE);
  }

  @Test
  void namesComeFromTheUsersWorld() {
    noClasses().should().haveNameMatching(".*(Manager|Helper|Utils?)").check(CODE);
  }
}
