package io.tarmac4j.forge.github.standin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.StandInFixture;
import io.tarmac4j.model.CommitCheck;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.jspecify.annotations.Nullable;

/** A repository on the GitHub stand-in. Closing it holds every call against GitHub's schema. */
public final class GitHubFixture extends StandInFixture<GitHubStandIn> {
  private final @Nullable Path appKey;

  private GitHubFixture(Path directory, @Nullable Path appKey) {
    super(new GitHubStandIn(directory));
    this.appKey = appKey;
  }

  public static GitHubFixture withToken(Path directory) {
    return new GitHubFixture(directory, null);
  }

  /** The key is in PKCS#1, as GitHub hands it out. */
  public static GitHubFixture asApp(Path directory) throws IOException {
    Path key = Files.createDirectories(directory).resolve("app.pem");
    try (var pem = new JcaPEMWriter(Files.newBufferedWriter(key))) {
      pem.writeObject(GitHubGate.APP_KEY.getPrivate());
    }
    return new GitHubFixture(directory, key);
  }

  @Override
  public String target() {
    return "github:" + site.repositories.name;
  }

  @Override
  public String section() {
    String app = "github_app_id = " + GitHubStandIn.APP_ID + "\ngithub_app_key = " + appKey;
    return appKey == null
        ? super.section()
        : super.section().replaceFirst("forge_token = .*", Matcher.quoteReplacement(app));
  }

  @Override
  public void addWebhook(URI dashboard, String secret) {
    // A form is what GitHub sends unless it is told to send JSON.
    String body =
        "payload="
            + URLEncoder.encode(
                Fields.of(
                        "repository",
                        Map.of("full_name", site.repositories.name),
                        "body",
                        "x".repeat(30_000))
                    .toString(),
                UTF_8);
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
      site.webhooks.add(
          HttpRequest.newBuilder(dashboard.resolve("/webhooks/github"))
              .header(
                  "X-Hub-Signature-256",
                  "sha256=" + HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8))))
              .header("Content-Type", "application/x-www-form-urlencoded")
              .POST(HttpRequest.BodyPublishers.ofString(body))
              .build());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void review(String who, String number, boolean approves) {
    site.review(who, number, approves ? "APPROVED" : "CHANGES_REQUESTED");
  }

  /** That leaves the reviews as they are. The reviewer then only comments. */
  @Override
  public void requestReview(String number, String reviewer) {
    site.review(reviewer, number, "COMMENTED");
  }

  /** The reviews are required by classic protection, and the checks by a ruleset. */
  @Override
  public void protect(int requiredApprovals, List<String> requiredChecks) {
    var json = new GitHubJson(site);
    ObjectNode reviews =
        Fields.of("dismiss_stale_reviews", false, "require_code_owner_reviews", false);
    Fields.with(reviews, "required_approving_review_count", requiredApprovals);
    Fields.with(
        reviews,
        "bypass_pull_request_allowances",
        Fields.of("users", List.of(json.user(bot())), "apps", List.of(json.app())));
    site.protection = Fields.of("required_pull_request_reviews", reviews);
    if (!requiredChecks.isEmpty()) {
      var checks = requiredChecks.stream().map(it -> Map.of("context", it)).toList();
      site.rules.add(
          Fields.of(
              "type",
              "required_status_checks",
              "parameters",
              Map.of(
                  "required_status_checks",
                  checks,
                  "strict_required_status_checks_policy",
                  false)));
    }
  }

  @Override
  public void postCheck(String commit, String name, CommitCheck.State state) {
    String conclusion =
        switch (state) {
          case SUCCESS, FAILURE -> state.toString();
          case CANCELLED -> "skipped";
          case PENDING, MISSING -> null;
        };
    site.checkRun(commit, 1, name, conclusion);
  }

  @Override
  public String status(String number) {
    return read(
        number,
        pull ->
            site.statuses.stream()
                .filter(it -> it.commit().equals(pull.head) && it.creator().startsWith(bot()))
                .reduce((earlier, later) -> later)
                .map(
                    it ->
                        it.fields().path("state").asText()
                            + ": "
                            + it.fields().path("description").asText())
                .orElse(""));
  }

  @Override
  public void close() {
    super.close();
    GitHubSchema.ifInstalled()
        .ifPresent(schema -> assertThat(schema.faults(site.server.log())).isEmpty());
  }
}
