package io.tarmac4j.model.process;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Decides which of the bot's environment variables other people's commands may see. */
public final class Environment {
  /** Kept even if a short password happens to occur in them. */
  private static final Set<String> ORDINARY =
      Set.of("PATH", "HOME", "USER", "LOGNAME", "SHELL", "LANG", "TZ", "TMPDIR", "JAVA_HOME");

  /** Variables that configure the bot itself, or give access to its agents and keys. */
  private static final Pattern OURS =
      Pattern.compile(
          "(TARMAC|GIT|SSH|GPG|DBUS|SUDO|LISTEN|WATCHDOG)_.*|KRB5.*"
              + "|GNUPGHOME|NOTIFY_SOCKET|JAVA_OPTS|PWD|OLDPWD");

  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "TOKEN|SECRET|PASSW|PASSPHRASE|CREDENTIAL|COOKIE|PRIVATE_?KEY|APIKEY|AUTH(?!OR(_|$))|WEBHOOK"
              + "|(^|_)(KEYS?|PASS|PWD|PW|PAT|DSN|JWT)(_|$)",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern SECRET_VALUE =
      Pattern.compile(
          "://[^/@\\s]*:[^/@\\s]+@|(password|secret|token)=|PRIVATE KEY-----",
          Pattern.CASE_INSENSITIVE);

  private Environment() {}

  /**
   * A changeable copy of {@code inherited} without secrets, and with the user's own locale.
   *
   * @param scrub changes any text that holds a secret of the configuration
   */
  public static Map<String, String> withoutSecrets(
      Map<String, String> inherited, UnaryOperator<String> scrub) {
    var kept = new TreeMap<String, String>();
    inherited.forEach(
        (name, value) -> {
          if (ORDINARY.contains(name)
              || (!withheld(name, value) && scrub.apply(value).equals(value))) {
            kept.put(name, value);
          }
        });
    // The launcher forces a UTF-8 locale on the JVM alone.
    String locale = inherited.get("TARMAC_OUTER_LC_ALL");
    if (locale != null) {
      kept.compute("LC_ALL", (name, forced) -> locale.isEmpty() ? null : locale);
    }
    return kept;
  }

  private static boolean withheld(String name, String value) {
    return OURS.matcher(name).matches()
        || SECRET_NAME.matcher(name).find()
        || SECRET_VALUE.matcher(value).find();
  }
}
