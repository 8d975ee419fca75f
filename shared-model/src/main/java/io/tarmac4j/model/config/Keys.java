package io.tarmac4j.model.config;

import static io.tarmac4j.model.config.Key.Scope.GLOBAL;
import static io.tarmac4j.model.config.Key.Scope.IN_TREE;
import static io.tarmac4j.model.config.Key.Scope.TARGET;
import static io.tarmac4j.model.config.Types.FLAG;
import static io.tarmac4j.model.config.Types.LIST;
import static io.tarmac4j.model.config.Types.PATH;
import static io.tarmac4j.model.config.Types.PATHS;
import static io.tarmac4j.model.config.Types.SECONDS;
import static io.tarmac4j.model.config.Types.SECRET;
import static io.tarmac4j.model.config.Types.TEXT;
import static io.tarmac4j.model.config.Types.WORDS;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.Status;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of tarmac.conf. docs/configuration.md describes each, and a test checks that. */
public final class Keys {
  private static final Map<String, Key<?>> COMMON = new LinkedHashMap<>();
  private static final Key.Type<Integer> COUNT = Types.of(text -> Types.number(text, 1));
  private static final Key.Type<Listen> LISTEN = Types.of(Listen::parse);

  public static final Key<String> VERIFY_COMMAND = key("verify_command", IN_TREE, TEXT, null);
  public static final Key<String> SETUP_COMMAND = key("setup_command", IN_TREE, TEXT, null);
  public static final Key<String> FIXUP_COMMAND = key("fixup_command", IN_TREE, TEXT, null);
  public static final Key<Duration> VERIFY_COMMAND_TIMEOUT =
      key("verify_command_timeout", IN_TREE, SECONDS, "3600");
  public static final Key<Duration> VERIFY_COMMAND_OUTPUT_TIMEOUT =
      key("verify_command_output_timeout", IN_TREE, SECONDS, "900");
  public static final Key<List<String>> TEST_REPORTS =
      key("test_reports", IN_TREE, Types::globsInTree, "");
  public static final Key<List<Criterion>> VOTING_CRITERIA =
      key("voting_criteria", IN_TREE, Types.of(Criterion::parseAll), "");
  public static final Key<String> COMMIT_MESSAGE_TEMPLATE =
      key("commit_message_template", IN_TREE, TEXT, null);

  public static final Key<String> URL = key("url", TARGET, Types::remote, null);

  /** {@code auto} reads as {@link Integer#MAX_VALUE}. */
  public static final Key<Integer> VERIFY_RETRIES =
      key("verify_retries", TARGET, Types.numberOrAuto(0), "0");

  public static final Key<Boolean> HOLD_WHEN_TRUNK_FAILS =
      key("hold_when_trunk_fails", TARGET, FLAG, "false");
  public static final Key<Path> TREE_DIR = key("tree_dir", TARGET, PATH, null);
  public static final Key<Integer> HISTORY_DEPTH = key("history_depth", TARGET, COUNT, null);
  public static final Key<MergeMethod> MERGE_METHOD =
      key("merge_method", TARGET, Types.oneOf(MergeMethod.values()), "merge");

  /** Read it by {@link StaleVotes#of}, which knows the default. */
  public static final Key<StaleVotes> STALE_VOTES =
      key("stale_votes", TARGET, Types.oneOf(StaleVotes.values()), null);

  public static final Key<Boolean> IMPLY_COMMIT_MESSAGE =
      key("imply_commit_message", TARGET, FLAG, "false");
  public static final Key<List<String>> ALLOWED_CONTRIBUTORS =
      key("allowed_contributors", IN_TREE, WORDS, "");
  public static final Key<Status> REJECTED_BRANCH_STATUS =
      key(
          "rejected_branch_status",
          TARGET,
          Types.oneOf(new Status[] {Status.NEEDS_REVIEW, Status.WORK_IN_PROGRESS, Status.REJECTED}),
          "Needs review");
  public static final Key<Boolean> DELETE_LANDED_BRANCHES =
      key("delete_landed_branches", TARGET, FLAG, "false");
  public static final Key<Boolean> PREVIEWS = key("previews", TARGET, FLAG, "true");
  public static final Key<Boolean> CONFLICT_NOTICES =
      key("conflict_notices", TARGET, FLAG, "false");
  public static final Key<Duration> PLUGIN_TIMEOUT = key("plugin_timeout", TARGET, SECONDS, "300");

  /** {@code auto} reads as {@link Integer#MAX_VALUE}. */
  public static final Key<Integer> BATCH_SIZE =
      key("batch_size", TARGET, Types.numberOrAuto(1), "1");

  public static final Key<Integer> PARALLEL_BUILDS = key("parallel_builds", TARGET, COUNT, "1");
  public static final Key<Freeze> FREEZE = key("freeze", TARGET, Types.of(Freeze::parse), "");
  public static final Key<Integer> FREEZE_PRIORITY =
      key("freeze_priority", TARGET, Types.of(text -> Types.number(text, 0)), "0");

  public static final Key<List<String>> CI_CHECKS = key("ci_checks", TARGET, CiKeys::checks, "");
  public static final Key<Secret> CI_TOKEN = key("ci_token", TARGET, SECRET, null);
  public static final Key<Duration> CI_TIMEOUT = key("ci_timeout", TARGET, SECONDS, "3600");
  public static final Key<String> CI_BRANCH_PREFIX =
      key("ci_branch_prefix", TARGET, CiKeys::branchPrefix, "tarmac/");

  // Keys made with `new` are listed by a forge. They stand here because plugins may use them.
  public static final Key<String> BUG_PROJECT = new Key<>("bug_project", TARGET, TEXT, null);
  public static final Key<String> BUG_SERIES = new Key<>("bug_series", TARGET, TEXT, null);
  public static final Key<Boolean> SET_MILESTONE =
      new Key<>("set_milestone", TARGET, FLAG, "false");
  public static final Key<String> DEFAULT_MILESTONE =
      new Key<>("default_milestone", TARGET, TEXT, null);
  public static final Key<String> PACKAGE_RECIPE =
      new Key<>("package_recipe", TARGET, Types.matching("[^/\\s]+/[^/\\s]+", "OWNER/NAME"), null);
  public static final Key<List<String>> RECIPE_SERIES =
      new Key<>("recipe_series", TARGET, LIST, "");

  public static final Key<String> CIA_PROJECT = key("cia_project", TARGET, TEXT, null);
  public static final Key<URI> CIA_SERVER =
      key("cia_server", TARGET, Types.url("http", "https"), null);
  public static final Key<List<Channel>> IRC_CHANNELS =
      key("irc_channels", TARGET, Types.of(Channel::parseAll), "");
  public static final Key<List<String>> LANDERS = key("landers", TARGET, WORDS, "");
  public static final Key<List<String>> LANDER_MASKS = key("lander_masks", TARGET, WORDS, "");
  public static final Key<List<Channel>> MATRIX_ROOMS =
      key("matrix_rooms", TARGET, Channel::parseRooms, "");
  public static final Key<List<String>> MATRIX_LANDERS =
      key("matrix_landers", TARGET, Channel::parseUserIds, "");

  public static final Key<SandboxMode> SANDBOX =
      key("sandbox", TARGET, Types.oneOf(SandboxMode.values()), "auto");
  public static final Key<Boolean> SANDBOX_NETWORK = key("sandbox_network", TARGET, FLAG, "true");
  public static final Key<List<Path>> SANDBOX_READ = key("sandbox_read", TARGET, PATHS, "");
  public static final Key<List<Path>> SANDBOX_WRITE = key("sandbox_write", TARGET, PATHS, "");

  public static final Key<String> GIT_USER = key("git_user", TARGET, TEXT, null);
  public static final Key<Secret> GIT_TOKEN = key("git_token", TARGET, SECRET, null);
  public static final Key<Path> SSH_KEY = key("ssh_key", TARGET, PATH, null);
  public static final Key<Path> SIGNING_KEY = key("signing_key", TARGET, PATH, null);
  public static final Key<Secret> WEBHOOK_SECRET = key("webhook_secret", TARGET, SECRET, null);

  public static final Key<Path> LOG_FILE = key("log_file", GLOBAL, PATH, "tarmac.log");

  /** Read it by {@link Config#committer()}, which knows the default. */
  public static final Key<Person> COMMITTER =
      key("committer", GLOBAL, Types.of(Person::parse), null);

  public static final Key<URI> LAUNCHPAD_API =
      new Key<>("launchpad_api", GLOBAL, Types::root, "https://api.launchpad.net/devel/");
  public static final Key<URI> LAUNCHPAD_WEB =
      new Key<>("launchpad_web", GLOBAL, Types::root, "https://launchpad.net/");
  public static final Key<Duration> POLL_INTERVAL = key("poll_interval", GLOBAL, SECONDS, "60");
  public static final Key<Integer> MERGER_JOBS = key("merger_jobs", GLOBAL, COUNT, "1");

  public static final Key<Secret> DATABASE_URL = key("database_url", GLOBAL, SECRET, null);
  public static final Key<Listen> BROKER_LISTEN =
      key("broker_listen", GLOBAL, LISTEN, "127.0.0.1:61616");
  public static final Key<String> BROKER_URL =
      key(
          "broker_url",
          GLOBAL,
          Types.matching("\\(?tcp://\\S+", "tcp://HOST:PORT, or (tcp://A:PORT,tcp://B:PORT)"),
          null);
  public static final Key<String> BROKER_USER = key("broker_user", GLOBAL, TEXT, "tarmac");
  public static final Key<Secret> BROKER_PASSWORD = key("broker_password", GLOBAL, SECRET, null);
  public static final Key<String> BROKER_CLIENT_USER =
      key("broker_client_user", GLOBAL, TEXT, null);
  public static final Key<Secret> BROKER_CLIENT_PASSWORD =
      key("broker_client_password", GLOBAL, SECRET, null);

  public static final Key<Listen> HTTP_LISTEN =
      key("http_listen", GLOBAL, LISTEN, "127.0.0.1:8086");

  /** The dashboard's address as people reach it, for links. */
  public static final Key<URI> HTTP_URL = key("http_url", GLOBAL, Types::root, null);

  public static final Key<Secret> HTTP_TOKEN = key("http_token", GLOBAL, SECRET, null);
  public static final Key<Boolean> HTTP_PRIVATE = key("http_private", GLOBAL, FLAG, "false");

  public static final Key<URI> IRC_SERVER =
      key("irc_server", GLOBAL, Types.url("irc", "ircs"), null);
  public static final Key<String> IRC_NICK =
      key(
          "irc_nick",
          GLOBAL,
          Types.matching("[A-Za-z_\\[\\]\\\\`^{|}][\\w\\[\\]\\\\`^{|}-]*", "an IRC nick"),
          "tarmac");
  public static final Key<Secret> IRC_PASSWORD = key("irc_password", GLOBAL, SECRET, null);
  public static final Key<Secret> IRC_NICKSERV_PASSWORD =
      key("irc_nickserv_password", GLOBAL, SECRET, null);
  public static final Key<Path> IRC_CA_FILE = key("irc_ca_file", GLOBAL, PATH, null);
  public static final Key<Boolean> IRC_COLORS = key("irc_colors", GLOBAL, FLAG, "true");
  public static final Key<URI> MATRIX_SERVER = key("matrix_server", GLOBAL, Types::root, null);
  public static final Key<Secret> MATRIX_TOKEN = key("matrix_token", GLOBAL, SECRET, null);

  /** Keys that, if misspelt and ignored, would let code land or run unchecked. */
  private static final List<Key<?>> GUARDS =
      List.of(
          VERIFY_COMMAND,
          VOTING_CRITERIA,
          STALE_VOTES,
          ALLOWED_CONTRIBUTORS,
          CI_CHECKS,
          SANDBOX,
          SANDBOX_NETWORK,
          HTTP_PRIVATE);

  private Keys() {}

  /** Every key, including those that the forges add. */
  public static List<Key<?>> all() {
    return Stream.concat(
            COMMON.values().stream(),
            ForgeRegistry.all().stream().flatMap(it -> it.keys().stream()))
        .distinct()
        .toList();
  }

  static List<Key<?>> guards() {
    return Stream.concat(
            GUARDS.stream(), ForgeRegistry.all().stream().flatMap(it -> it.guardKeys().stream()))
        .toList();
  }

  /** The key that a name sets, by itself or in its {@code _file} form. */
  static Optional<Key<?>> find(String name) {
    Key<?> secret = Index.BY_NAME.get(name.replaceFirst("_file$", ""));
    return Optional.<Key<?>>ofNullable(
            secret != null && secret.isSecret() ? secret : Index.BY_NAME.get(name))
        .or(() -> NamedCheck.key(name));
  }

  /** Built on first use, because the forges' lists of keys refer to this class. */
  private static final class Index {
    static final Map<String, Key<?>> BY_NAME =
        all().stream().collect(Collectors.toMap(Key::name, key -> key));
  }

  private static <T> Key<T> key(
      String name, Key.Scope scope, Key.Type<T> type, @Nullable String fallback) {
    Key<T> key = new Key<>(name, scope, type, fallback);
    COMMON.put(name, key);
    return key;
  }
}
