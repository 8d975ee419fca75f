package io.tarmac4j.merger.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.merger.worktree.WorkTreeFixture;
import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Keys;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestReportsTest {
  private static final String FAILS =
      "<testcase classname='C' name='t'><failure message='no'/></testcase>";

  @TempDir Path temp;
  private Path root;
  private TestReports reports;

  @BeforeEach
  void start() throws IOException {
    root = Files.createDirectory(temp.resolve("tree"));
    watch("**/out/*.xml");
  }

  @Test
  void failedTestsHeadTheCommentWithoutSecrets() throws Exception {
    Path report =
        Files.writeString(
            temp.resolve("r.xml"),
            suite(FAILS.replace("'no'", "'hunter&#50;222 broke'") + FAILS.replace("'t'", "'u'")));
    try (var fixture =
        new WorkTreeFixture(
            temp, "sandbox = none\ngit_token = hunter2222\ntest_reports = ./r.xml")) {
      VerifyResult result = fixture.verify("cp " + report + " .; exit 3");

      assertThat(result.kind()).isEqualTo(VerifyResult.Kind.FAILED);
      assertThat(result.finding().summary())
          .isEqualTo("verify_command failed with status 3: C.t and 1 more");
      assertThat(result.finding().comment())
          .startsWith(
              "verify_command failed with status 3:\n\n2 tests failed:\n- C.t\n    *** broke\n- C.u\n    no\n\n$ cp");
      assertThat(fixture.verify("cp " + report + " .").kind()).isEqualTo(VerifyResult.Kind.PASSED);
      assertThat(fixture.verify("echo '<' >r.xml; false").kind())
          .isEqualTo(VerifyResult.Kind.FAILED);
    }
  }

  @Test
  void readsEachToolsWayOfNamingAndFailing() throws IOException {
    write(
        "a/out/r.xml",
        """
        <testsuites><testsuite name="outer"><testsuite name="inner">
          <testcase classname="test" name="adds"><failure message="1 &lt; 2"/></testcase>
          <testcase classname="test" name="later"><skipped type="todo"/><failure/></testcase>
          </testsuite>
          <testcase classname="C" name="passes"><system-out>error</system-out></testcase>
          <testcase classname="C" name="retried"><flakyFailure message="once"/></testcase>
          <testcase classname="C" name="throws"><error><![CDATA[ Boom ]]></error></testcase>
          <testcase classname="" name="two&#10;lines"><error message="a"/><error message="b"/></testcase>
        </testsuite></testsuites>
        """);

    assertThat(explain().tests())
        .containsExactly(
            new FailedTest("outer > inner > adds", "1 < 2"),
            new FailedTest("C.throws", "Boom"),
            new FailedTest("two lines", "a"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out", "out/", "out/**", "*.xml", "./out/r.xml", "**/out/*.xml"})
  void patternsAreAsInGitignore(String glob) throws IOException {
    watch(glob);
    write("out/r.xml", suite(FAILS));

    assertThat(explain().summary()).isEqualTo("failed: C.t");
  }

  @Test
  void readsOnlyWhatThisRunWroteInsideTheTree() throws IOException {
    write("out/old.xml", suite(FAILS));
    watch("**/out/*.xml");
    Path outside = write("../out/r.xml", suite(FAILS));
    Files.createSymbolicLink(root.resolve("out/link.xml"), outside);
    Files.createSymbolicLink(root.resolve("up"), temp);

    assertThat(explain())
        .isEqualTo(
            new Finding(
                "failed",
                "failed:\n\nThe command wrote no file that test_reports matches.\n\noutput"));
  }

  @Test
  void aReportThatIsWrittenAgainIsRead() throws IOException {
    write("out/r.xml", suite(""));
    watch("out");
    write("out/r.xml", suite(FAILS));

    assertThat(explain().tests()).hasSize(1);
  }

  @Test
  void refusesEntities() throws IOException {
    Path file = write("../private.txt", "hidden");
    write(
        "out/r.xml",
        "<!DOCTYPE testsuite [<!ENTITY e SYSTEM '"
            + file.toUri()
            + "'>]>"
            + suite("<testcase name='t'><failure>&e;</failure></testcase>"));

    Finding finding = explain();

    assertThat(finding.tests()).isEmpty();
    assertThat(finding.comment())
        .contains("out/r.xml is damaged at line 1", "DOCTYPE")
        .doesNotContain("hidden");
  }

  @Test
  void keepsWhatPrecedesDamageOrTheLimit() throws IOException {
    write("out/a.xml", "<testsuite>" + FAILS + "<a>".repeat(200));
    write(
        "out/b.xml",
        suite(
            FAILS.replace("'t'", "'u'")
                + "<a b='"
                + "x".repeat(5 << 20)
                + "'/>"
                + FAILS.replace("'t'", "'v'")));
    write("out/c.xml", "");

    Finding finding = explain();

    assertThat(finding.tests()).extracting(FailedTest::name).containsExactly("C.t", "C.u");
    assertThat(finding.comment())
        .contains("a.xml is damaged", "more than 4 MiB", "c.xml is damaged");
  }

  @Test
  void listsTwentyShortenedFailuresAndCountsTheRest() throws IOException {
    String wordy = FAILS.replace("'no'", "'" + "x".repeat(5000) + "'");
    write(
        "out/r.xml",
        suite(
            IntStream.range(0, 50)
                .mapToObj(it -> wordy.replace("'t'", "'t" + it + "'"))
                .collect(Collectors.joining())));

    Finding finding = explain();

    assertThat(finding.summary()).isEqualTo("failed: C.t0 and 49 more");
    assertThat(finding.comment())
        .contains("50 tests failed", "- and 30 more")
        .hasSizeLessThan(7000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/tmp/r.xml", "~/r.xml", "../r.xml", "a/../../r.xml"})
  void aPatternOutsideTheTreeIsAnError(String glob) {
    assertThatThrownBy(() -> Keys.TEST_REPORTS.type().read(glob, root))
        .hasMessageContaining("inside the tree");
  }

  @Test
  void readsPastLongOutputAndControlCharacters() throws IOException {
    String output = "<system-out><![CDATA[" + "line\n".repeat(1 << 20) + "]]></system-out>";
    write(
        "out/r.xml",
        suite(output + FAILS.replace("'no'", "'\033[31m&amp;quot;red&amp;quot;\033[0m'")));

    assertThat(explain().tests()).containsExactly(new FailedTest("C.t", "\"red\""));
  }

  @Test
  void stopsAtTheLimitOfAllReports() throws IOException {
    var xml =
        new ReportStream(
            new ByteArrayInputStream(suite(FAILS.repeat(2000)).getBytes(UTF_8)), 20_000);
    var found = new ArrayList<FailedTest>();

    assertThatThrownBy(() -> JunitXml.read(xml, found::add)).hasMessageContaining("too large");
    assertThat(found).hasSizeBetween(100, 1000);
  }

  private void watch(String glob) throws IOException {
    reports = new TestReports(root, List.of(glob), text -> text);
  }

  private Finding explain() {
    return reports.explain("failed", "output");
  }

  private Path write(String name, String text) throws IOException {
    Path file = root.resolve(name).normalize();
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static String suite(String cases) {
    return "<testsuite>" + cases + "</testsuite>";
  }
}
