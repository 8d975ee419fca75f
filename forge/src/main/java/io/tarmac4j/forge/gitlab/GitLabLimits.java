package io.tarmac4j.forge.gitlab;

import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.Throttle;
import io.tarmac4j.model.Sha256;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps one account under the limit of requests a minute that GitLab states, if it states one. */
final class GitLabLimits extends Throttle {
  /** The rest of the limit is left for Git, which may count toward it. */
  private static final int PERCENT_FOR_THE_API = 70;

  private static final int LOW = 200;
  private static final Map<String, GitLabLimits> SHARED = new ConcurrentHashMap<>();

  private volatile int limit = Integer.MAX_VALUE;

  /** The limits that all targets with this token share. */
  static GitLabLimits of(URI site, String token) {
    return SHARED.computeIfAbsent(Sha256.of(List.of(site, token)), key -> new GitLabLimits());
  }

  /** Whether the limit is so low that a busy queue's polls alone could use it up. */
  boolean isLow() {
    return limit < LOW;
  }

  boolean isUnderHalf() {
    return countedInLastMinute() < limit / 2;
  }

  @Override
  protected void before(RestRequest request) {
    pace(limit);
  }

  @Override
  protected void after(RestResponse response) {
    String stated = response.header("RateLimit-Limit");
    if (stated.matches("\\d{1,9}") && response.status() < 400) {
      limit = Math.max(1, (int) (Long.parseLong(stated) * PERCENT_FOR_THE_API / 100));
    }
  }
}
