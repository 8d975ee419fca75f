package io.tarmac4j.model.messages;

import java.util.List;
import java.util.Map;

/**
 * What a build on a target with named checks found out. An input id is a check's name, a colon and
 * a digest of the check's files, its definition and the rules.
 *
 * @param rules a digest of the rules, those in trunk's tarmac.conf included
 * @param partial whether the build did only what its {@link CheckRequest} asked for
 * @param touched for each proposal's id, the checks whose inputs or definition it changes
 * @param passed the input ids that the build needed, and that have passed
 * @param inputs for a partial build or one of trunk alone, the input ids of the check that was
 *     asked for or that failed: on trunk, and then after each layer
 */
public record CheckReport(
    String rules,
    boolean partial,
    Map<String, List<String>> touched,
    List<String> passed,
    List<String> inputs) {
  /** The name under which the pre_commit plugins are a check. No named check has a space. */
  public static final String PLUGINS = "pre_commit plugins";

  public static String inputId(String check, String digest) {
    return check + ":" + digest.substring(0, Math.min(32, digest.length()));
  }

  public static boolean isInputOf(String check, String inputId) {
    return inputId.startsWith(check + ":");
  }
}
